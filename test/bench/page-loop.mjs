/** The loop that the other clients leave to their users. */
export async function pageLoop(getPage) {
  let rows = 0;
  for (let page = 1, last = 1; page <= last; page++) {
    const { data, headers } = await getPage({ per_page: 100, page });
    rows += data.length;
    last = Number(headers['x-wp-totalpages']);
  }
  return rows;
}
