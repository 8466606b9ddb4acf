import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { recordOf } from '../../core/schema/fields.js';
import { postprocess, preprocess } from '../../core/schema/pipes.js';
import { isRecord } from '../../core/values.js';
import { paymentGatewaySchema, settingSchema, shippingZoneMethodSchema } from '../schemas/configuration.js';
import { type Body, fieldsOf, type InputOf, optional, type Refuse, writable } from './body.js';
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
      country: value.text(),
      state: value.text(),
      postcode: value.text(),
      city: value.text(),
      postcodes: value.list(value.requiredText()),
      cities: value.list(value.requiredText()),
      /** A percentage. */
      rate: value.money(),
      name: value.text(),
      priority: value.reference(),
      compound: value.flag(),
      shipping: value.flag(),
      order: value.reference(),
      class: value.open<'standard' | 'reduced-rate' | 'zero-rate'>(),
    }),
    { finish: settlePlaces },
  ),
);

export interface TaxRateInput extends InputOf<typeof taxRateInputSchema> {}

export const taxClassInputSchema = once(() => writable({ name: value.requiredText() }, { read: ['slug'] }));
export interface TaxClassInput extends InputOf<typeof taxClassInputSchema> {}

export const shippingZoneInputs = /* @__PURE__ */ named(() => ({ order: value.integer() }));
export interface ShippingZoneInput extends InputOf<typeof shippingZoneInputs.create> {}

export const zoneLocationsSchema = once(() =>
  z.array(
    writable({
      code: value.requiredText(),
      type: z.optional(value.choice('postcode', 'state', 'country', 'continent')),
    }),
  ),
);

export type ShippingZoneLocationInput = InputOf<typeof zoneLocationsSchema>[number];

/** Settings hold text: a checkbox is `'yes'` or `'no'`. */
const settingValue = () =>
  postprocess(z.unknown().check(z.refine((given) => given !== undefined && given !== null, 'Is missing')), (given) => {
    if (typeof given === 'boolean') return given ? 'yes' : 'no';
    return typeof given === 'number' ? String(given) : given;
  });

export const settingUpdateSchema = once(() => writable({ value: settingValue() }, { read: fieldsOf(settingSchema) }));
export interface SettingUpdate extends InputOf<typeof settingUpdateSchema> {}

/** Settings are read as descriptions that hold a `value`, and written as the values alone. */
const settingValues = (): value.Value<Readonly<Record<string, unknown>>> =>
  recordOf(preprocess((given) => (isRecord(given) && 'label' in given ? (given.value ?? '') : given), settingValue()));

const methodFields = () => ({ order: value.reference(), enabled: value.flag(), settings: settingValues() });

export const paymentGatewayUpdateSchema = once(() =>
  writable(
    optional({
      ...methodFields(),
      order: z.nullable(value.reference()),
      title: value.text(),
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

export interface PaymentGatewayUpdate extends InputOf<typeof paymentGatewayUpdateSchema> {}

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
  writable({ ...optional(methodFields()), method_id: value.requiredText() }, zoneMethodRules()),
);

export const zoneMethodUpdateSchema = once(() => writable(optional(methodFields()), zoneMethodRules()));

export interface ShippingZoneMethodInput extends InputOf<typeof zoneMethodInputSchema> {}
export interface ShippingZoneMethodUpdate extends InputOf<typeof zoneMethodUpdateSchema> {}
