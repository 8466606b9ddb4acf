import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import * as field from './fields.js';
import * as input from './inputs.js';
import { named } from './named.js';

const ADDRESS_ESSENTIALS = ['firstname', 'lastname', 'address1', 'postcode', 'city'] as const;
const ADDRESS_EXTRAS = ['company', 'taxNumber', 'address2', 'telephone'] as const;
const CONTACT = ['firstname', 'lastname', 'email', 'telephone'] as const;
const FLAGS = ['newsletter', 'status', 'approved', 'freeShipping'] as const;

export const shopRenterAddressSchema = once(() =>
  field.row({
    id: field.key(),
    innerId: field.id(),
    ...named(field.text(), ...ADDRESS_ESSENTIALS, ...ADDRESS_EXTRAS),
    type: field.open<'private' | 'business'>(),
    ...named(field.date(), 'dateCreated', 'dateUpdated'),
    ...named(field.link(), 'customer', 'country', 'zone'),
  }),
);

export const shopRenterCustomerSchema = once(() =>
  field.row({
    id: field.key(),
    innerId: field.id(),
    ...named(field.text(), ...CONTACT, 'fax'),
    ...named(field.boolean(), ...FLAGS),
    ...named(field.date(), 'dateCreated', 'dateUpdated'),
    ...named(field.link(), 'defaultAddress', 'customerGroup'),
    addresses: field.collection(shopRenterAddressSchema()),
    loyaltyPoints: field.collection(
      field.row({
        id: field.key(),
        value: field.number(),
        description: field.text(),
        ...named(field.date(), 'dateAdded', 'dateExpiration'),
        order: field.link(),
      }),
    ),
  }),
);

const nestedAddress = once(() =>
  input.body({
    ...named(input.filledText(), ...ADDRESS_ESSENTIALS),
    ...named(z.optional(input.text()), ...ADDRESS_EXTRAS),
    type: z.optional(input.open<'private' | 'business'>()),
    country: input.ref(),
    zone: z.optional(input.optionalRef()),
  }),
);

export const addressCreate = once(() => z.extend(nestedAddress(), { customer: input.ref() }));
export const addressUpdate = once(() => z.partial(addressCreate()));

export const customerCreate = once(() =>
  input.body({
    ...named(input.filledText(), ...CONTACT),
    /** A bcrypt hash. The API stores what it is given, so the password itself is refused. */
    password: z
      .string()
      .check(z.regex(/^\$2[abxy]?\$\d\d\$[./A-Za-z\d]+$/, 'Expected a bcrypt hash, not the password itself')),
    fax: z.optional(input.text()),
    ...named(z.optional(input.flag()), ...FLAGS),
    ...named(z.optional(input.optionalRef()), 'defaultAddress', 'customerGroup'),
    addresses: z.optional(z.array(nestedAddress())),
    loyaltyPoints: z.optional(
      z.array(
        input.body({
          value: input.decimal(),
          ...named(z.optional(input.text()), 'description', 'dateExpiration'),
        }),
      ),
    ),
  }),
);
export const customerUpdate = once(() => z.partial(customerCreate()));

export type ShopRenterAddress = field.Infer<typeof shopRenterAddressSchema>;
export type ShopRenterAddressInput = input.InputOf<typeof addressCreate>;
export type ShopRenterAddressUpdate = input.InputOf<typeof addressUpdate>;
export type ShopRenterCustomer = field.Infer<typeof shopRenterCustomerSchema>;
export type ShopRenterCustomerInput = input.InputOf<typeof customerCreate>;
export type ShopRenterCustomerUpdate = input.InputOf<typeof customerUpdate>;
