/**
 * How many filter values fit one request. The limit is not the URL's: the shop repeats the query in its `Link` header,
 * once for each neighbouring page, and a stock nginx answers 502 when a reply's headers pass 4 kB.
 */
import { percentEncode } from '../../http/url.js';

/** 4,096 bytes, less the shop's other headers, about 640, and some for those of plugins. */
const LINK_BYTES = 3250;
/** The most that credentials add to a URL, which is OAuth1's parameters, and the link's own position and label. */
const ADDED_BYTES = 330;
/** Routes that link only to the next page when they are read by offset. The others link to the one before as well. */
const ONE_LINK = /^(?:orders|products|variations|coupons|posts|pages|media)$/;

/** The bytes that are left for lists of values, beside the rest of the request. */
export function roomForLists(resourceName: string, urlWithoutLists: string): number {
  return LINK_BYTES / (ONE_LINK.test(resourceName) ? 1 : 2) - ADDED_BYTES - urlWithoutLists.length;
}

/** SKUs stay one text, joined by `%2C`. The shop writes any other list out, as `include%5B98%5D=7&`. */
export function bytesOf(filter: string, value: unknown): number {
  return percentEncode(String(value)).length + (filter === 'sku' ? 3 : filter.length + 10);
}

/** The items in order, in parts that each keep within both bounds. An item that is too large by itself goes alone. */
export function splitBySize<Item>(
  items: readonly Item[],
  sizeOf: (item: Item) => number,
  most: { readonly items: number; readonly bytes: number },
): Item[][] {
  const parts: Item[][] = [];
  let bytes = 0;
  for (const item of items) {
    const part = parts.at(-1);
    bytes += sizeOf(item);
    if (part && part.length < most.items && bytes <= most.bytes) part.push(item);
    else {
      parts.push([item]);
      bytes = sizeOf(item);
    }
  }
  return parts;
}
