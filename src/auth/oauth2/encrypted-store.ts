import { type Bytes, fromBase64, toBase64, toBytes } from '../../core/crypto.js';
import { ConfigError } from '../../core/errors.js';
import { lookup } from '../../core/lookup.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { checkStore, type Store } from '../../core/store.js';
import { show } from '../../core/values.js';

/** What `encryptedStore()` encrypts with. */
export interface EncryptedStoreOptions {
  /**
   * 32 random bytes, as they are or in hex or base64: `openssl rand -base64 32`. Of a list, the first encrypts and
   * all decrypt: `key: [newKey, oldKey]`.
   */
  key: string | Uint8Array | readonly (string | Uint8Array)[];
}

const encryptionOptions = (): OptionSchema<EncryptedStoreOptions> => ({ key: rule.any() });

const VERSION = 1;
const PREFIX = 'storewire:enc:1:';
const IV_BYTES = 12;
const KEY_BYTES = 32;

const wrapped = /* @__PURE__ */ new WeakMap<Store, Store>();

/** The store that holds the entries, so that two wrappers of it count as one store. */
export function innermostStore(store: Store): Store {
  return wrapped.get(store) ?? store;
}

/** Encrypts a store's values with AES-256-GCM. A value opens only under the key name that it was saved under. */
export function encryptedStore(store: Store, options: EncryptedStoreOptions): Store {
  checkStore('The first argument of encryptedStore()', store);
  const { key: keys } = checkOptions('encryptedStore()', options, encryptionOptions);
  const [newest, ...older] = (Array.isArray(keys) ? keys : [keys]).map(readKey);
  if (!newest) throw new ConfigError('The key list of encryptedStore() is empty. Pass at least one key.');
  const cipher = (name: string, iv: Bytes): AesGcmParams => ({
    name: 'AES-GCM',
    iv,
    additionalData: toBytes(PREFIX + name),
  });

  const seal = async (name: string, value: string): Promise<string> => {
    const iv = crypto.getRandomValues(new Uint8Array(IV_BYTES));
    const sealed = await crypto.subtle.encrypt(cipher(name, iv), await newest(), toBytes(value));
    return `${PREFIX}${toBase64(iv)}:${toBase64(new Uint8Array(sealed))}`;
  };

  const open = async (name: string, text: string): Promise<string> => {
    const refusal = (problem: string): ConfigError =>
      new ConfigError(`The stored entry ${show(name)} ${problem}. It was left as it is.`);
    const [, version, rest = ''] = /^storewire:enc:([1-9]\d{0,5}):(.*)$/s.exec(text) ?? [];
    if (version === undefined)
      throw refusal('is not encrypted. Copy it through encryptedStore().set(), or delete it if you do not trust it');
    if (Number(version) > VERSION) throw refusal(`has format version ${version}. Upgrade storewire`);
    const gap = rest.indexOf(':');
    for (const key of [newest, ...older]) {
      try {
        const iv = fromBase64(rest.slice(0, gap));
        const plain = await crypto.subtle.decrypt(cipher(name, iv), await key(), fromBase64(rest.slice(gap + 1)));
        return new TextDecoder('utf-8', { ignoreBOM: true }).decode(plain);
      } catch {
        // Another key may fit.
      }
    }
    throw refusal(
      'cannot be decrypted: it was saved with another key, or was changed or moved. Add the earlier key, as in key: [newKey, oldKey]',
    );
  };

  const encrypted: Store = {
    async get(name) {
      const text = await store.get(name);
      return text === undefined || text === null ? undefined : open(name, text);
    },
    set: async (name, value, ttlMs) => store.set(name, await seal(name, value), ttlMs),
    delete: (name) => store.delete(name),
  };
  const add = store.add?.bind(store);
  if (add) encrypted.add = async (name, value, ttlMs) => add(name, await seal(name, value), ttlMs);
  if (store.lock) encrypted.lock = store.lock.bind(store);
  wrapped.set(encrypted, innermostStore(store));
  return encrypted;
}

function readKey(key: unknown): () => Promise<CryptoKey> {
  const bytes = key instanceof Uint8Array ? Uint8Array.from(key) : decodeKey(typeof key === 'string' ? key.trim() : '');
  if (bytes?.length !== KEY_BYTES) {
    throw new ConfigError(
      'A key of encryptedStore() must be 32 random bytes, as they are or in hex or base64. Make one with: openssl rand -base64 32',
    );
  }
  return lookup(() => crypto.subtle.importKey('raw', bytes, 'AES-GCM', false, ['encrypt', 'decrypt'])).get;
}

function decodeKey(text: string): Bytes | undefined {
  if (/^[\da-f]{64}$/i.test(text)) return Uint8Array.from(text.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
  return /^[\w+/-]{43}=?$/.test(text) ? fromBase64(text.replaceAll('-', '+').replaceAll('_', '/')) : undefined;
}
