import { decodeOrKeep } from '../../http/url.js';

/** The id at the end of a link to one row. A link to a list has none. */
export function idInHref(href: unknown): string | undefined {
  const id = typeof href === 'string' ? /^https?:\/\/[^/]+\/(?:api\/)?[^/?]+\/([^?#]+)/.exec(href)?.[1] : undefined;
  return id && decodeOrKeep(id);
}

/**
 * An id that the API made is base64 of a text such as `order-order_id=172`. That is not promised, so it only serves to
 * recognise placeholders and rows that were read, and never to build a request.
 */
export function decodeId(id: unknown): string {
  try {
    return atob(String(id));
  } catch {
    return '';
  }
}

/** False for an outer id, which a client chose. */
export const isApiId = (id: unknown): boolean => /^\w+-[\w&=]+=\d+$/.test(decodeId(id));

/** Undefined for an outer id, and for one that is made of several numbers. */
export function numberInId(id: unknown): number | undefined {
  const digits = /^\w+-\w+=(\d+)$/.exec(decodeId(id))?.[1];
  return digits === undefined ? undefined : Number(digits);
}
