import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { postprocess } from '../../core/schema/pipes.js';
import { isRecord } from '../../core/values.js';
import type { StoreAddress, StoreBillingAddress } from '../schemas/cart.js';

/** What `cart.add()` takes. */
export interface CartItemInput {
  /** A product's or a variation's. */
  id: number;
  /**
   * The pieces to add to those that are there.
   * @default 1
   */
  quantity?: number | undefined;
  /** With a variable product's id, the shopper's choices: `[{ attribute: 'Size', value: 'L' }]`. */
  variation?:
    | readonly {
        /** The attribute's name, or its taxonomy such as `pa_colour`. */
        attribute: string;
        /** The option: a term's slug for a shop-wide attribute. */
        value: string;
      }[]
    | undefined;
  /** What a plugin reads from the request, such as an engraving. They are sent beside `id`. */
  plugin_fields?: Readonly<Record<string, unknown>> | undefined;
}

/** Some fields of an address. A plugin's own have a slash in their name: `my-plugin/vat-number`. */
export type AddressInput<Address> = { [Key in keyof Address]?: Address[Key] | undefined } & {
  [field: `${string}/${string}`]: string | boolean;
};

/** Fields that are left out keep their values, but a `country` without a `state` clears the state. */
export interface CartAddresses {
  /** The parts to change. Those that are left out stay. */
  billing_address?: AddressInput<StoreBillingAddress> | undefined;
  /** The parts to change. It decides the shipping rates, and usually the tax. */
  shipping_address?: AddressInput<StoreAddress> | undefined;
}

/** What `cart.checkout()` takes. */
export interface CheckoutInput {
  /**
   * Who pays.
   * @default the cart's
   */
  billing_address?: AddressInput<StoreBillingAddress> | undefined;
  /**
   * Where the goods go.
   * @default the one that the cart was given, if that has a street, and otherwise the billing address
   */
  shipping_address?: AddressInput<StoreAddress> | undefined;
  /** One of the cart's `payment_methods`. Not needed when there is nothing to pay. */
  payment_method?: string | undefined;
  /**
   * The `totals.total_price` that the shopper agreed to. If the cart comes to another amount at these addresses, no
   * order is placed: the error has the code `total_changed`, and the cart in `details.cart`.
   * @default the shop charges whatever the cart comes to
   */
  expected_total?: string | undefined;
  /** What the gateway asks for, such as a card's token. */
  payment_data?:
    | readonly {
        /** A name that the gateway expects. */
        key: string;
        /** Such as a token from the gateway's own script. */
        value: string | boolean;
      }[]
    | undefined;
  /** The buyer's remark on the order. */
  customer_note?: string | undefined;
  /**
   * The order then belongs to the account, and a guest cannot read it. A shop that does not allow it warns `ignored_input`.
   * @default false
   */
  create_account?: boolean | undefined;
  /** For the new account. */
  customer_password?: string | undefined;
  /** The values of plugins' checkout fields. */
  additional_fields?: Readonly<Record<string, unknown>> | undefined;
  /** What plugins take, by their namespace. */
  extensions?: Readonly<Record<string, unknown>> | undefined;
}

const optionalText = () => z.optional(z.string());
const optionalObject = () => z.optional(z.custom<Record<string, unknown>>(isRecord, { error: 'Expected an object' }));

export const nameInput = once(() => z.string().check(z.refine((text) => text.trim() !== '', 'Expected text')));

/** Some shops sell by weight or length, so it need not be whole. */
export const quantityInput = once(() => z.number().check(z.nonnegative()));

export const itemInput = once(() =>
  z.strictObject({
    id: z.int().check(z.positive()),
    quantity: z.optional(z.number().check(z.positive())),
    variation: z.optional(z.array(z.strictObject({ attribute: z.string(), value: z.string() }))),
    plugin_fields: optionalObject(),
  }),
);

export const shippingChoiceInput = once(() =>
  z.strictObject({ rate_id: nameInput(), package_id: z.optional(z.unknown()) }),
);

const ADDRESS_FIELD = /^(?:(?:fir|la)st_name|company|address_[12]|city|state|postcode|country|phone|email)$/;

/** `email` passes in a shipping address, so that one object can serve as both. */
function address() {
  return z.optional(
    postprocess(z.looseObject({}), (given, { issues }): Record<string, unknown> => {
      const entries = Object.entries(given).filter(([, value]) => value !== undefined);
      for (const [name, value] of entries) {
        const isKnown = ADDRESS_FIELD.test(name);
        if (name.includes('/') || (isKnown && typeof value === 'string')) continue;
        const message = isKnown ? 'Expected text' : 'An address has no such field, so the shop would ignore it';
        issues.push({ code: 'custom', path: [name], message, input: undefined });
      }
      // A new cart has the shop's own state, which would stay under another country.
      return { ...(given.country !== undefined && { state: '' }), ...Object.fromEntries(entries) };
    }),
  );
}

export const addressesInput = once(() => z.strictObject({ billing_address: address(), shipping_address: address() }));

export const checkoutInput = once(() =>
  z.strictObject({
    ...addressesInput().shape,
    payment_method: optionalText(),
    expected_total: z.optional(
      z.string().check(z.refine((text) => /^\d+(?:\.\d+)?$/.test(text), 'Expected an amount such as "19.90"')),
    ),
    payment_data: z.optional(z.array(z.strictObject({ key: z.string(), value: z.unknown() }))),
    customer_note: optionalText(),
    create_account: z.optional(z.boolean()),
    customer_password: optionalText(),
    additional_fields: optionalObject(),
    extensions: optionalObject(),
  }),
);
