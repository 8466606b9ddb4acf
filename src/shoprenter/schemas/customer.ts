import * as z from 'zod';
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
    ...named(input.text().optional(), ...ADDRESS_EXTRAS),
    type: input.open<'private' | 'business'>().optional(),
    country: input.ref(),
    zone: input.optionalRef().optional(),
  }),
);

export const addressCreate = once(() => nestedAddress().extend({ customer: input.ref() }));
export const addressUpdate = once(() => addressCreate().partial());

export const customerCreate = once(() =>
  input.body({
    ...named(input.filledText(), ...CONTACT),
    /** A bcrypt hash. The API stores what it is given, so the password itself is refused. */
    password: z.string().regex(/^\$2[abxy]?\$\d\d\$[./A-Za-z\d]+$/, 'Expected a bcrypt hash, not the password itself'),
    fax: input.text().optional(),
    ...named(input.flag().optional(), ...FLAGS),
    ...named(input.optionalRef().optional(), 'defaultAddress', 'customerGroup'),
    addresses: z.array(nestedAddress()).optional(),
    loyaltyPoints: z
      .array(
        input.body({
          value: input.decimal(),
          ...named(input.text().optional(), 'description', 'dateExpiration'),
        }),
      )
      .optional(),
  }),
);
export const customerUpdate = once(() => customerCreate().partial());

export type ShopRenterAddress = field.Infer<typeof shopRenterAddressSchema>;
export type ShopRenterAddressCreate = input.InputOf<typeof addressCreate>;
export type ShopRenterAddressUpdate = input.InputOf<typeof addressUpdate>;
export type ShopRenterCustomer = field.Infer<typeof shopRenterCustomerSchema>;
export type ShopRenterCustomerCreate = input.InputOf<typeof customerCreate>;
export type ShopRenterCustomerUpdate = input.InputOf<typeof customerUpdate>;
