export type Bytes = Uint8Array<ArrayBuffer>;

/** Text as UTF-8; bytes as they are. */
export function toBytes(data: string | Uint8Array): Bytes {
  return typeof data === 'string' ? new TextEncoder().encode(data) : (data as Bytes);
}

export function toHex(bytes: Uint8Array): string {
  // Joined, because text that is built with += keeps every piece in memory.
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Base64 of bytes, or of text as UTF-8. */
export function toBase64(data: string | Uint8Array): string {
  let binary = '';
  for (const byte of toBytes(data)) binary += String.fromCharCode(byte);
  return btoa(binary);
}

/** Throws when the text is not base64. */
export function fromBase64(text: string): Bytes {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

export async function hmac(
  hash: 'SHA-1' | 'SHA-256',
  key: string | Uint8Array,
  data: string | Uint8Array,
): Promise<Bytes> {
  const imported = await crypto.subtle.importKey('raw', toBytes(key), { name: 'HMAC', hash }, false, ['sign']);
  return new Uint8Array(await crypto.subtle.sign('HMAC', imported, toBytes(data)));
}

export async function sha256Hex(data: string | Uint8Array): Promise<string> {
  return toHex(new Uint8Array(await crypto.subtle.digest('SHA-256', toBytes(data))));
}

export function randomHex(byteCount: number): string {
  return toHex(crypto.getRandomValues(new Uint8Array(byteCount)));
}

/** Compares in a time that depends only on the length of `expected`. */
export function equalInConstantTime(expected: string, given: string): boolean {
  let difference = expected.length ^ given.length;
  for (let index = 0; index < expected.length; index++) {
    difference |= expected.charCodeAt(index) ^ given.charCodeAt(index);
  }
  return difference === 0;
}
