import { ConfigError } from '../core/errors.js';

/** One DNS label, alone or at the start of a pasted ShopRenter address. */
const SHOP =
  /^(?:([a-z\d](?:[a-z\d-]{0,61}[a-z\d])?)|(?:https?:\/\/)?([a-z\d](?:[a-z\d-]{0,61}[a-z\d])?)(?:\.api2?)?\.(?:my)?shoprenter\.hu(?:[/?#]\S*)?)$/i;

/**
 * The shop's name, in lower case, from `demo` or a pasted `https://demo.myshoprenter.hu/admin`. It is one DNS label,
 * so it cannot change the host or the path that it is put in. The text is never quoted: it may be a misplaced key.
 */
export function parseShopName(value: unknown, name = 'shop'): string {
  const [, bare, pasted] = (typeof value === 'string' && SHOP.exec(value.trim())) || [];
  const shop = bare ?? pasted;
  if (shop) return shop.toLowerCase();
  throw new ConfigError(
    `${name} must be a ShopRenter shop's name: the "demo" of demo.myshoprenter.hu, in letters, digits and hyphens. ` +
      "A shop's own domain does not work; the address of its admin pages shows the name.",
  );
}
