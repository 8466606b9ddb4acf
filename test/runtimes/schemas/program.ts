// A user's program. `library.ts` is a copy of the file of the library that is being tried.
import { metaField, WooCommerce } from 'storewire';
import { code, gift, length, slowStock, stock } from './library.js';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Compiles only if the value has exactly this type, so an `any` fails too. */
const typed =
  <Expected>() =>
  <Actual>(value: Actual, ..._: Same<Actual, Expected> extends true ? [] : [never]) =>
    value;

const replies: Record<string, unknown> = {
  'orders/1': { id: 1, code: 'A1', meta_data: [{ id: 5, key: 'note', value: 'abc' }] },
  'orders/2': { id: 2, code: 5 },
  good: { count: 2 },
  bad: { count: '2' },
};
const woo = new WooCommerce({
  url: 'https://shop.example',
  consumerKey: 'ck_sample',
  consumerSecret: 'cs_sample',
  rateLimit: false,
  fetch: async (url) => new Response(JSON.stringify(replies[new URL(url).pathname.replace('/wp-json/wc/v3/', '')])),
});

async function refusal(call: () => unknown): Promise<string> {
  try {
    await call();
    return 'accepted';
  } catch (error) {
    return String(error);
  }
}

const orders = woo.orders().extend({ code, gift });
const order = await orders.findOrFail(1);
const note = metaField('note', length);

console.log(
  JSON.stringify({
    code: typed<string>()(order.code),
    gift: typed<boolean | undefined>()(order.gift),
    length: typed<number | undefined>()(note.get(order)),
    written: typed<string>()(note.set('abcd').value),
    count: typed<number>()((await woo.request('GET', 'good', { schema: stock })).count),
    awaited: typed<number>()((await woo.request('GET', 'good', { schema: slowStock })).count),
    badRow: await refusal(() => orders.find(2)),
    badReply: await refusal(() => woo.request('GET', 'bad', { schema: stock })),
    // @ts-expect-error: it takes text
    badInput: await refusal(() => note.set(5)),
    asynchronous: await refusal(() => metaField('stock', slowStock).set({ count: 1 })),
  }),
);
