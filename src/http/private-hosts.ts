import ipaddr from 'ipaddr.js';

/** A name without a dot, or under a suffix that only local resolvers serve. */
const LOCAL_NAME = /^[^.]*$|\.(?:localhost|localdomain[46]?|local|internal|intranet|lan|home|corp|home\.arpa|svc)$/;

/** The URL parser has already turned decimal, octal and hex spellings of an address into the usual one. */
export function isPrivate(hostname: string): boolean {
  const host = hostname.replace(/^\[|\]$|\.+$/g, '');
  if (!ipaddr.isValid(host)) return LOCAL_NAME.test(host);
  const address = ipaddr.parse(host);
  // ipaddr.js calls unassigned IPv6 space unicast, though it includes the old way to embed an IPv4 address.
  if (address.kind() === 'ipv6' && !address.match(ipaddr.parseCIDR('2000::/3'))) return true;
  return address.range() !== 'unicast';
}
