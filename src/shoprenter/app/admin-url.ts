export function adminOrigin(shop: string): string {
  return `https://${shop}.myshoprenter.hu`;
}

/**
 * Where an install goes next. `app_url` may be unsigned, so it only chooses among this shop's own hosts, and only for
 * this app's page. Anything else gives that page on the shop's ShopRenter host.
 */
export async function installTarget(
  appUrl: string | undefined,
  shop: string,
  appId: string,
  ownDomains: () => Promise<readonly string[]> | readonly string[],
): Promise<URL> {
  const target = new URL(`/admin/app/${appId}`, adminOrigin(shop));
  if (appUrl === undefined || !URL.canParse(appUrl)) return target;
  const { protocol, host, pathname, search } = new URL(appUrl);
  if (protocol !== 'https:' || pathname.replace(/\/$/, '') !== target.pathname) return target;
  const isKnown =
    host === target.host ||
    host === `${shop}.shoprenter.hu` ||
    (await ownDomains()).some((domain) => domain.toLowerCase() === host);
  return isKnown ? new URL(`https://${host}${target.pathname}${search}`) : target;
}
