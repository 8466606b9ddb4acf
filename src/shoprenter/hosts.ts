/** ShopRenter's addresses. Each takes a name that `parseShopName` has checked. */

export function defaultBaseUrl(shop: string): string {
  return `https://${shop}.api2.myshoprenter.hu/api`;
}

/** Where Basic auth is accepted. */
export function legacyBaseUrl(shop: string): string {
  return `https://${shop}.api.myshoprenter.hu`;
}

export function defaultTokenUrl(shop: string): string {
  return `https://oauth.app.shoprenter.net/${shop}/app/token`;
}
