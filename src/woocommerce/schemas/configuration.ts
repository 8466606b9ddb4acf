import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';

export const taxRateSchema = once(() =>
  field.row({
    id: field.id(),
    country: field.text(),
    state: field.text(),
    /** Only one of `postcodes`. */
    postcode: field.text(),
    /** Only one of `cities`. */
    city: field.text(),
    postcodes: field.list(field.text()),
    cities: field.list(field.text()),
    /** A percentage. */
    rate: field.money(),
    name: field.text(),
    priority: field.number(),
    compound: field.boolean(),
    shipping: field.boolean(),
    order: field.number(),
    class: field.open<'standard' | 'reduced-rate' | 'zero-rate'>(),
  }),
);

export interface TaxRate extends field.Infer<typeof taxRateSchema> {}

export const taxClassSchema = once(() => field.row({ slug: field.key(), name: field.text() }));
export interface TaxClass extends field.Infer<typeof taxClassSchema> {}

const settingFields = () => ({
  label: field.text(),
  description: field.text(),
  type: field.text(),
  /** Text for most types, with `'yes'` and `'no'` for a checkbox; a list for a multiselect. */
  value: field.json(),
  default: field.json(),
  tip: field.optional(field.text()),
  placeholder: field.optional(field.text()),
  /** Labels by value, sometimes in groups. */
  options: field.optional(field.json()),
});

export const settingSchema = once(() =>
  field.row({ id: field.key(), group_id: field.optional(field.text()), ...settingFields() }),
);

export interface Setting extends field.Infer<typeof settingSchema> {}

export const settingGroupSchema = once(() =>
  field.row({
    id: field.key(),
    label: field.text(),
    description: field.text(),
    parent_id: field.text(),
    sub_groups: field.list(field.text()),
  }),
);

export interface SettingGroup extends field.Infer<typeof settingGroupSchema> {}

const methodFields = () => ({
  title: field.text(),
  order: field.number(),
  enabled: field.boolean(),
  method_title: field.text(),
  method_description: field.text(),
  settings: field.record(field.object({ id: field.text(), ...settingFields() })),
});

export const paymentGatewaySchema = once(() =>
  field.row({
    id: field.key(),
    ...methodFields(),
    /** Null until the gateways have been put in order. */
    order: field.nullable(field.number()),
    description: field.text(),
    method_supports: field.list(field.text()),
    needs_setup: field.optional(field.boolean()),
    settings_url: field.optional(field.text()),
  }),
);

export interface PaymentGateway extends field.Infer<typeof paymentGatewaySchema> {}

export const shippingZoneSchema = once(() => field.row({ id: field.id(), name: field.text(), order: field.number() }));

/** Zone 0 is every place that no other zone covers. */
export interface ShippingZone extends field.Infer<typeof shippingZoneSchema> {}

export const shippingZoneLocationSchema = once(() =>
  field.row({ code: field.text(), type: field.open<'postcode' | 'state' | 'country' | 'continent'>() }),
);

export interface ShippingZoneLocation extends field.Infer<typeof shippingZoneLocationSchema> {}

export const shippingZoneMethodSchema = once(() =>
  field.row({ id: field.id(), instance_id: field.id(), method_id: field.text(), ...methodFields() }),
);

export interface ShippingZoneMethod extends field.Infer<typeof shippingZoneMethodSchema> {}

export const shippingMethodSchema = once(() =>
  field.row({ id: field.key(), title: field.text(), description: field.text() }),
);

/** A kind of shipping that can be added to a zone. */
export interface ShippingMethod extends field.Infer<typeof shippingMethodSchema> {}

export const currencySchema = once(() => field.row({ code: field.key(), name: field.text(), symbol: field.text() }));
export interface Currency extends field.Infer<typeof currencySchema> {}
