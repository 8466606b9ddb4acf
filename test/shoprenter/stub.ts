import { ShopRenter } from 'storewire';

export const link = (path: string) => ({ href: `https://demo.api.myshoprenter.hu/${path}` });

export const statusRow = (id: string, name: string, language = 'aHU=') => ({
  id: `${id}${language}`,
  name,
  orderStatus: link(`orderStatuses/${id}`),
  language: link(`languages/${language}`),
});

export const orderRows = (length: number, fields: object = {}) =>
  Array.from({ length }, (_, index) => ({
    id: btoa(`order-order_id=${index + 1}`),
    innerId: String(index + 1),
    total: '3990.0000',
    value: '1.00000000',
    orderStatus: link('orderStatuses/MQ=='),
    currency: { id: 'SFVG', code: 'HUF', decimalPlace: '0' },
    ...fields,
  }));

/**
 * The least that the API promises, written apart from the fake: lists ascend, have only `next`, count in text and end in
 * 40008. A route without a table is one that the token has no scope for.
 */
export function stub(tables: Record<string, any[]>) {
  const sent: URL[] = [];
  async function fetch(input: any): Promise<Response> {
    const url = new URL(input.url ?? input);
    if (url.pathname.endsWith('/token')) return Response.json({ access_token: 'sample-token', expires_in: 3600 });
    sent.push(url);
    const route = url.pathname.slice('/api/'.length);
    const [page, limit, min] = ['page', 'limit', 'innerIdMin'].map((key) => Number(url.searchParams.get(key)));
    const rows = tables[route]?.filter((row) => Number(row.innerId ?? 0) >= min!);
    if (!rows) return Response.json({ error: 40101, message: 'No permission' }, { status: 401 });
    const items = rows.slice(page! * limit!, (page! + 1) * limit!);
    if (items.length === 0) return Response.json({ error: 40008, message: 'No such page' }, { status: 400 });
    const next = items.at(-1) === rows.at(-1) ? null : link(`${route}?page=${page! + 1}`);
    return Response.json({ page: String(page), limit: String(limit), next, items });
  }
  const credentials = { shop: 'demo', clientId: 'sample-id', clientSecret: 'sample-secret' };
  const sr = new ShopRenter({ ...credentials, timeZone: 'Europe/Budapest', rateLimit: false, fetch });
  return { sr, sent, routes: () => sent.map((url) => url.pathname.slice('/api/'.length)) };
}
