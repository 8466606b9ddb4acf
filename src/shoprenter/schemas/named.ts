/** One schema under several field names. */
export function named<const Name extends string, Schema>(schema: Schema, ...names: Name[]): Record<Name, Schema> {
  return Object.fromEntries(names.map((name) => [name, schema])) as Record<Name, Schema>;
}

const ADDRESS_PARTS = [
  'Firstname',
  'Lastname',
  'Company',
  'Address1',
  'Address2',
  'City',
  'Postcode',
  'CountryName',
  'ZoneName',
  'AddressFormat',
] as const;

/** The names of an order's address fields: `shippingCity`, `paymentCity` and so on. */
export function addressNames<Side extends string>(side: Side): `${Side}${(typeof ADDRESS_PARTS)[number]}`[] {
  return ADDRESS_PARTS.map((part) => `${side}${part}` as const);
}
