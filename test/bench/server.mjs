// Serves copies of one recorded order, as cheaply as it can. The first path segment sets the shop: /<count>-<latency>.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const order = JSON.parse(readFileSync(new URL('../woocommerce/fixtures/order.json', import.meta.url), 'utf8'));
const { id: _id, number: _number, ...sameInAll } = order;
// Escaped as PHP does it.
const tailText = JSON.stringify(sameInAll)
  .slice(1)
  .replaceAll('/', '\\/')
  .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
const tail = Buffer.from(tailText);

/** `deleted` lists the ids that are gone, ascending. Nothing is ever modified. */
function listOrders(created, query) {
  const deleted = query.get('deleted')?.split(',').map(Number) ?? [];
  const count = query.has('modified_after') ? 0 : created - deleted.length;
  const only = query.get('include')?.split(',').map(Number);
  if (only?.every((id) => deleted.includes(id))) return { body: '[]', headers: { 'x-wp-total': 0 } };
  const size = Number(query.get('per_page'));
  const offset = Number(query.get('offset') ?? (Number(query.get('page') ?? 1) - 1) * size);
  const parts = [Buffer.from('[')];
  for (let position = offset; position < Math.min(offset + size, count); position++) {
    let id = query.get('order') === 'asc' ? position + 1 : count - position;
    for (const gone of deleted) if (gone <= id) id++;
    parts.push(Buffer.from(`${position > offset ? ',' : ''}{"id":${id},"number":"${id}",`), tail);
  }
  const body = Buffer.concat([...parts, Buffer.from(']')]);
  return { body, headers: { 'x-wp-total': count, 'x-wp-totalpages': Math.ceil(count / size) } };
}

function answer(count, { pathname, searchParams }) {
  if (pathname.endsWith('/orders')) return listOrders(count, searchParams);
  if (pathname.endsWith('/statuses')) return { body: '[{"slug":"pending"},{"slug":"processing"}]' };
  if (/\/orders\/\d+$/.test(pathname))
    return { status: 404, body: '{"code":"woocommerce_rest_shop_order_invalid_id","message":"Invalid ID."}' };
  return { body: '{"timezone_string":"UTC"}' };
}

const server = createServer((request, response) => {
  const url = new URL(request.url, 'http://127.0.0.1');
  const [count, latencyMs] = url.pathname.split('/')[1].split('-').map(Number);
  const { status = 200, body, headers } = answer(count, url);
  const send = () => response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(body);
  if (latencyMs > 0) setTimeout(send, latencyMs);
  else send();
});
server.listen(0, '127.0.0.1', () => process.send({ port: server.address().port, orderBytes: tail.length }));
process.on('disconnect', () => process.exit());
