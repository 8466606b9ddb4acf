import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import * as field from './fields.js';
import * as input from './inputs.js';

function names<Text>(text: Text) {
  return {
    /** The **family name**, which comes first in Hungarian. */
    firstname: text,
    /** The **given name**. */
    lastname: text,
  };
}

function addressTexts<Essential, Extra>(essential: Essential, extra: Extra) {
  return {
    ...names(essential),
    /** Street and house number. */
    address1: essential,
    /** Text, so that a leading zero stays. */
    postcode: essential,
    /** The town. */
    city: essential,
    /** Empty for a private person. */
    company: extra,
    /** The tax number of a business. */
    taxNumber: extra,
    /** Floor, door or the like. */
    address2: extra,
    /** The number for this address, which may differ from the customer's. */
    telephone: extra,
  };
}

function contact<Text>(text: Text) {
  return {
    ...names(text),
    /** What they sign in with; unique in the shop. */
    email: text,
    /** With the country's code: `+3615550100`. An order has it as `phone`. */
    telephone: text,
  };
}

function flags<Flag>(flag: Flag) {
  return {
    /** Whether they take the newsletter. */
    newsletter: flag,
    /** Whether the account is enabled. */
    status: flag,
    /** Whether the merchant has accepted the registration, in shops that ask for that. */
    approved: flag,
    /** Whether they are spared the shipping fee. */
    freeShipping: flag,
  };
}

/** Reads an address from raw JSON that reached you another way: `shopRenterAddressSchema().parse(json)`. */
export const shopRenterAddressSchema = once(() =>
  field.row({
    /** Opaque text, for `find()` and links. */
    id: field.key(),
    /** Its number, which `find()` takes too. */
    innerId: field.id(),
    ...addressTexts(field.text(), field.text()),
    /** Whether it is a person's or a company's. */
    type: field.open<'private' | 'business'>(),
    ...field.stamps(),
    /** Whose it is. */
    customer: field.link(),
    /** One of `countries()`. */
    country: field.link(),
    /** The county or state: a row of `zones`. */
    zone: field.link(),
  }),
);

const loyaltyPoints = once(() =>
  field.row({
    /** Of this row itself, as opaque text. */
    id: field.key(),
    /** How many points were given. Those spent since are in `loyaltyPointsUsed`. */
    value: field.number(),
    /** What they were given for. */
    description: field.text(),
    /** On the shop's clock. */
    dateAdded: field.date(),
    /** On the shop's clock. Null when they never expire. */
    dateExpiration: field.date(),
    /** The order that earned them, if one did. */
    order: field.link(),
    /** Whose points they are. A nested row may leave it out. */
    customer: field.backLink(),
  }),
);

/** Reads a customer from raw JSON that reached you another way: `shopRenterCustomerSchema().parse(json)`. */
export const shopRenterCustomerSchema = once(() =>
  field.row({
    /** Opaque text, for `find()` and links. */
    id: field.key(),
    /** The number that the admin shows. */
    innerId: field.id(),
    ...contact(field.text()),
    /** Seldom filled in. */
    fax: field.text(),
    ...flags(field.boolean()),
    ...field.stamps(),
    /** One of `addresses`, or null. */
    defaultAddress: field.link(),
    /** Decides their prices: a row of `customerGroups`. */
    customerGroup: field.link(),
    /** Their address book, for billing and shipping alike. */
    addresses: field.collection<ShopRenterAddress>(shopRenterAddressSchema()),
    /** A row for each time that they were given points; not a balance. */
    loyaltyPoints: field.collection<ShopRenterLoyaltyPoints>(loyaltyPoints()),
  }),
);

const nestedAddress = once(() =>
  input.body({
    ...addressTexts(input.filledText(), z.optional(input.text())),
    /** Whether it is a person's or a company's. */
    type: z.optional(input.open<'private' | 'business'>()),
    /** One of `countries()`. */
    country: input.ref(),
    /** The county or state: a row of `zones`. */
    zone: z.optional(input.optionalRef()),
  }),
);

export const addressCreate = once(() =>
  z.extend(nestedAddress(), {
    /** Whose address book it goes in. */
    customer: input.ref(),
  }),
);
export const addressUpdate = once(() => z.partial(addressCreate()));

export const customerCreate = once(() =>
  input.body({
    ...contact(input.filledText()),
    /** A bcrypt hash. The API stores what it is given, so the password itself is refused. */
    password: input.passwordHash(),
    /** Seldom filled in. */
    fax: z.optional(input.text()),
    ...flags(z.optional(input.flag())),
    /** One of the addresses that they have already. */
    defaultAddress: z.optional(input.optionalRef()),
    /** Decides their prices: a row of `customerGroups`. */
    customerGroup: z.optional(input.optionalRef()),
    /** An update with this list needs the option `collections`. Replacing gives every address a new id. */
    addresses: z.optional(input.rows<ShopRenterCustomerAddressInput>(nestedAddress())),
    /** Points to give. Appending them needs the scope `marketing.loyaltyPoint:write`. */
    loyaltyPoints: z.optional(
      z.array(
        input.body({
          /** A number of points, not money. */
          value: input.decimal(),
          /** What they are given for. */
          description: z.optional(input.text()),
          /** When they lapse, on the shop's clock. */
          dateExpiration: z.optional(input.text()),
        }),
      ),
    ),
  }),
);
export const customerUpdate = once(() => z.partial(customerCreate()));

/** One address in a customer's address book. */
export type ShopRenterAddress = field.RowOf<typeof shopRenterAddressSchema>;
/** A new address for an existing customer. */
export type ShopRenterAddressInput = input.InputOf<typeof addressCreate>;
/** The fields of an address to change. */
export type ShopRenterAddressUpdate = input.InputOf<typeof addressUpdate>;
/** A registered customer, without the password's hash. Guests exist only on their orders. */
export type ShopRenterCustomer = field.RowOf<typeof shopRenterCustomerSchema>;
/** A new customer. */
export type ShopRenterCustomerInput = input.InputOf<typeof customerCreate>;
/** The fields of a customer to change. */
export type ShopRenterCustomerUpdate = input.InputOf<typeof customerUpdate>;
/** An address that is written together with its customer. */
export type ShopRenterCustomerAddressInput = input.InputOf<typeof nestedAddress>;
/** Loyalty points that a customer was given at one time. */
export type ShopRenterLoyaltyPoints = field.RowOf<typeof loyaltyPoints>;
