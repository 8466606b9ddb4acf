import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { recordOf } from '../../core/schema/fields.js';
import { postprocess, preprocess } from '../../core/schema/pipes.js';
import { isRecord } from '../../core/values.js';
import { paymentGatewaySchema, settingSchema, shippingZoneMethodSchema } from '../schemas/configuration.js';
import { type Body, fieldsOf, type InputOf, type KeepsName, optional, type Refuse, writable } from './body.js';
import { named } from './catalogue.js';
import * as value from './values.js';

const PLACES = [
  ['postcode', 'postcodes'],
  ['city', 'cities'],
] as const;

function settlePlaces(rate: Body, refuse: Refuse): void {
  for (const [one, all] of PLACES) {
    // A row shows one of its postcodes as `postcode`, and the shop lets the list win.
    if (rate[all] !== undefined) {
      if (rate[one] && !(rate[all] as unknown[]).includes(rate[one]))
        refuse(one, `It is not among ${all}. Pass only ${all}`);
      delete rate[one];
    }
    // The shop ignores an empty value, and takes * for "anywhere".
    if (rate[one] === '') rate[one] = '*';
    if ((rate[all] as unknown[] | undefined)?.length === 0) rate[all] = ['*'];
  }
}

export const taxRateInputSchema = once(() =>
  writable(
    optional({
      /** Two capitals, such as `HU`. Empty for every country. */
      country: value.text(),
      /** A state's code. Empty for all of the country. */
      state: value.text(),
      /** The older form of `postcodes`, with `;` between several. */
      postcode: value.text(),
      /** The older form of `cities`, with `;` between several. */
      city: value.text(),
      /** Whole codes, wildcards such as `10*`, or ranges such as `1000...1999`. Replaces the list; empty for all. */
      postcodes: value.list(value.requiredText()),
      /** Where it applies. Replaces the list; empty for all. */
      cities: value.list(value.requiredText()),
      /** A percentage: 27 for 27%. */
      rate: value.money(),
      /** What buyers see, such as `VAT`. */
      name: value.text(),
      /** One rate applies for each priority, so taxes that add up need different ones. */
      priority: value.reference(),
      /** Charges it on top of the other taxes. */
      compound: value.flag(),
      /** Applies it to shipping too, as a new rate does by default. */
      shipping: value.flag(),
      /** Its place in the admin's table: lower comes first. */
      order: value.reference(),
      /** A slug of `taxClasses()`. A new rate is `standard` by default. */
      class: value.open<'standard' | 'reduced-rate' | 'zero-rate'>(),
    }),
    { finish: settlePlaces },
  ),
);

/** The fields of a tax rate to create or change. Existing orders keep their tax until they are recalculated. */
export interface TaxRateInput extends InputOf<typeof taxRateInputSchema>, KeepsName {}

export const taxClassInputSchema = once(() =>
  writable(
    {
      /** The shop makes the slug from it. Neither can be changed later. */
      name: value.requiredText(),
    },
    { read: ['slug'] },
  ),
);
/** A new tax class, which taxes nothing until it has rates. */
export interface TaxClassInput extends InputOf<typeof taxClassInputSchema>, KeepsName {}

export const shippingZoneInputs = /* @__PURE__ */ named(() => ({
  /** An address gets the first zone that covers it, lowest first. */
  order: value.integer(),
}));
/** A new shipping zone. Its places and methods are written apart, through `locations()` and `methods()`. */
export interface ShippingZoneInput extends InputOf<typeof shippingZoneInputs.create>, KeepsName {}

export const zoneLocationsSchema = once(() =>
  z.array(
    writable({
      /** By `type`: `EU`, `HU`, `US:CA`, or a postcode with wildcards or a range. */
      code: value.requiredText(),
      /**
       * A `postcode` narrows the zone's other places, where the rest add to them.
       * @default 'country'
       */
      type: z.optional(value.choice('postcode', 'state', 'country', 'continent')),
    }),
  ),
);

/** A place for a shipping zone to cover. */
export type ShippingZoneLocationInput = InputOf<typeof zoneLocationsSchema>[number];

/** Settings hold text: a checkbox is `'yes'` or `'no'`. */
const settingValue = () =>
  postprocess(z.unknown().check(z.refine((given) => given !== undefined && given !== null, 'Is missing')), (given) => {
    if (typeof given === 'boolean') return given ? 'yes' : 'no';
    return typeof given === 'number' ? String(given) : given;
  });

export const settingUpdateSchema = once(() =>
  writable(
    {
      /** Usually text. True and false are sent as `'yes'` and `'no'`, and a multiselect takes a list. */
      value: settingValue(),
    },
    { read: fieldsOf(settingSchema) },
  ),
);
/** The new value of one setting. */
export interface SettingUpdate extends InputOf<typeof settingUpdateSchema>, KeepsName {}

/** Settings are read as descriptions that hold a `value`, and written as the values alone. */
const settingValues = (): value.Value<Readonly<Record<string, unknown>>> =>
  recordOf(preprocess((given) => (isRecord(given) && 'label' in given ? (given.value ?? '') : given), settingValue()));

const methodFields = () => ({
  /** Its place at the checkout: lower comes first. */
  order: value.reference(),
  /** Offers it at the checkout. */
  enabled: value.flag(),
  /** Values by id, such as `{ title: 'Courier', cost: '4.90' }`. Those that are left out stay. */
  settings: settingValues(),
});

export const paymentGatewayUpdateSchema = once(() =>
  writable(
    optional({
      ...methodFields(),
      /** Its place at the checkout: lower comes first. */
      order: z.nullable(value.reference()),
      /** What buyers see at the checkout. */
      title: value.text(),
      /** What buyers read when they choose it. */
      description: value.text(),
    }),
    {
      read: fieldsOf(paymentGatewaySchema),
      finish(gateway) {
        if (gateway.order === null) delete gateway.order;
      },
    },
  ),
);

/** The fields of a payment gateway to change. */
export interface PaymentGatewayUpdate extends InputOf<typeof paymentGatewayUpdateSchema>, KeepsName {}

function zoneMethodRules() {
  return {
    read: [...fieldsOf(shippingZoneMethodSchema), 'zone_id'],
    finish(method: Body, refuse: Refuse): void {
      if (method.title !== undefined && method.instance_id === undefined) {
        refuse('title', 'The shop would ignore it. Set settings.title');
      }
    },
  };
}

export const zoneMethodInputSchema = once(() =>
  writable(
    {
      ...optional(methodFields()),
      /** Its kind: an id of `shippingMethods()`, such as `flat_rate`. */
      method_id: value.requiredText(),
    },
    zoneMethodRules(),
  ),
);

export const zoneMethodUpdateSchema = once(() => writable(optional(methodFields()), zoneMethodRules()));

/** A way of delivery to add to a zone. Its title and price go in `settings`. */
export interface ShippingZoneMethodInput extends InputOf<typeof zoneMethodInputSchema>, KeepsName {}
/** The fields of a zone's method to change. Its title and price go in `settings`. */
export interface ShippingZoneMethodUpdate extends InputOf<typeof zoneMethodUpdateSchema>, KeepsName {}
