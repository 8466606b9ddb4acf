import { equalInConstantTime, hmac, toHex } from '../../core/crypto.js';
import { percentEncode } from '../../http/url.js';

/** What a signature covers: `shopname`, `code` and `timestamp` in that order, those sorted, or all but `hmac` sorted. */
export type SignedForm = 'fixed' | 'sorted' | 'all';

export const SIGNED_FORMS: readonly SignedForm[] = ['fixed', 'sorted', 'all'];

/** In the order of the form `fixed`, and as this query spells them: an uninstall may say `shopName`. */
export function signedFields(query: URLSearchParams): [shop: string, code: string, timestamp: string] {
  return [query.has('shopName') && !query.has('shopname') ? 'shopName' : 'shopname', 'code', 'timestamp'];
}

type Pair = readonly [name: string, value: string];

/**
 * Joined as they are, such pairs can be split differently. A merchant who gets `x=1&shopname=other&…` signed as one
 * parameter of their own could otherwise present it as a request from the other shop.
 */
const isAmbiguous = ([name, value]: Pair): boolean =>
  /[&=]/.test(name) || /&(?:shop[nN]ame|code|timestamp)=/.test(value);

/** As PHP's `http_build_query` writes it. */
const formEncode = (text: string): string => percentEncode(text).replaceAll('%20', '+').replaceAll('~', '%7E');

/** The texts that a signature of this form may cover. Whether ShopRenter encodes the values first is unconfirmed. */
function signedTexts(query: URLSearchParams, form: SignedForm): string[] {
  const names = form === 'all' ? [...query.keys()].filter((name) => name !== 'hmac') : signedFields(query);
  const pairs = (form === 'fixed' ? names : names.sort()).map((name): Pair => [name, query.get(name) ?? '']);
  const join = (encode: (text: string) => string): string => pairs.map((pair) => pair.map(encode).join('=')).join('&');
  return [...(pairs.some(isAmbiguous) ? [] : [join((text) => text)]), join(formEncode)];
}

async function digest(secret: string, text: string): Promise<string> {
  return toHex(await hmac('SHA-256', secret, text));
}

export function signQuery(secret: string, query: URLSearchParams, form: SignedForm): Promise<string> {
  return digest(secret, signedTexts(query, form)[0] as string);
}

/** In the one spelling that is compared. */
export function signatureOf(query: URLSearchParams): string {
  return query.get('hmac')?.toLowerCase() ?? '';
}

/** `own` names a parameter of the registered URL. Whether ShopRenter signs those is unconfirmed. */
export async function hasValidSignature(secret: string, query: URLSearchParams, own?: string): Promise<boolean> {
  const given = signatureOf(query);
  const [shop] = signedFields(query);
  const variants = [[...query], [...query].filter(([name]) => name !== own)].flatMap((pairs) => [
    new URLSearchParams(pairs),
    new URLSearchParams(pairs.map(([name, value]) => [name === shop ? 'shopname' : name, value])),
  ]);
  const texts = new Set(variants.flatMap((variant) => SIGNED_FORMS.flatMap((form) => signedTexts(variant, form))));
  const digests = await Promise.all([...texts].map((text) => digest(secret, text)));
  return digests.map((expected) => equalInConstantTime(expected, given)).includes(true);
}
