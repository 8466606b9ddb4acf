import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';

export const taxRateSchema = once(() =>
  field.row({
    /** Orders have it as a tax line's `rate_id`. */
    id: field.id(),
    /** Two capitals, such as `HU`. Empty for every country. */
    country: field.text(),
    /** A state's code. Empty for all of the country. */
    state: field.text(),
    /** Only one of `postcodes`. */
    postcode: field.text(),
    /** Only one of `cities`. */
    city: field.text(),
    /** Where it applies: whole codes, wildcards such as `10*`, or ranges such as `1000...1999`. Empty for all. */
    postcodes: field.list(field.text()),
    /** Where it applies, in capitals. Empty for all. */
    cities: field.list(field.text()),
    /** A percentage as decimal text: `'27.0000'`. */
    rate: field.money(),
    /** What buyers see, such as `VAT`. */
    name: field.text(),
    /** One rate applies for each priority, so taxes that add up need different ones. */
    priority: field.number(),
    /** It is charged on top of the other taxes. */
    compound: field.boolean(),
    /** It applies to shipping too. */
    shipping: field.boolean(),
    /** Its place in the admin's table: lower comes first. */
    order: field.number(),
    /** A slug of `taxClasses()`. Products spell `standard` as `''`. */
    class: field.open<'standard' | 'reduced-rate' | 'zero-rate'>(),
  }),
);

/** The tax on one class of goods in one place. */
export interface TaxRate extends field.Infer<typeof taxRateSchema> {}

export const taxClassSchema = once(() =>
  field.row({
    /** What a product's `tax_class` and a rate's `class` take. */
    slug: field.key(),
    /** What the admin shows. */
    name: field.text(),
  }),
);
/** A group of goods that are taxed alike, such as those at a reduced rate. */
export interface TaxClass extends field.Infer<typeof taxClassSchema> {}

const settingFields = () => ({
  /** What the admin shows, in the shop's language. */
  label: field.text(),
  /** The admin's help text. May hold HTML. */
  description: field.text(),
  /** The kind of input in the admin, such as `text`, `select` or `checkbox`. */
  type: field.text(),
  /** Text for most types, with `'yes'` and `'no'` for a checkbox; a list for a multiselect. */
  value: field.json(),
  /** What applies until a value is saved. */
  default: field.json(),
  /** The admin's tooltip, if it has one. */
  tip: field.optional(field.text()),
  /** What the admin shows in an empty input. */
  placeholder: field.optional(field.text()),
  /** Labels by value, sometimes in groups. */
  options: field.optional(field.json()),
});

export const settingSchema = once(() =>
  field.row({
    /** The option's name, such as `woocommerce_currency`. */
    id: field.key(),
    /** The id of its group. Not every reply has it. */
    group_id: field.optional(field.text()),
    ...settingFields(),
  }),
);

/** One of the shop's options. Only its `value` can be written. */
export interface Setting extends field.Infer<typeof settingSchema> {}

export const settingGroupSchema = once(() =>
  field.row({
    /** What `settings()` takes, such as `general`. */
    id: field.key(),
    /** What the admin shows, in the shop's language. */
    label: field.text(),
    /** Often empty. */
    description: field.text(),
    /** The group that it is part of. Empty at the top. */
    parent_id: field.text(),
    /** The ids of the groups that are part of it. */
    sub_groups: field.list(field.text()),
  }),
);

/** A page of the shop's settings. */
export interface SettingGroup extends field.Infer<typeof settingGroupSchema> {}

const methodSetting = () =>
  field.object({
    /** Its key in `settings`. */
    id: field.text(),
    ...settingFields(),
  });

/** One option of a payment gateway or of a zone's shipping method. */
export type MethodSetting = field.RowOf<typeof methodSetting>;

const methodFields = () => ({
  /** What buyers see at the checkout. */
  title: field.text(),
  /** Its place at the checkout: lower comes first. */
  order: field.number(),
  /** It is switched on. Its own conditions may still hide it from a cart. */
  enabled: field.boolean(),
  /** What the admin calls this kind of method. */
  method_title: field.text(),
  /** The admin's help text. May hold HTML. */
  method_description: field.text(),
  /** By id, each with its `value`. A gateway's may include its secret keys. */
  settings: field.record<MethodSetting>(methodSetting()),
});

export const paymentGatewaySchema = once(() =>
  field.row({
    /** Orders have it as `payment_method`: `cod`, `bacs` and so on. */
    id: field.key(),
    ...methodFields(),
    /** Null until the gateways have been put in order. */
    order: field.nullable(field.number()),
    /** What buyers read when they choose it. */
    description: field.text(),
    /** What it can do. `refunds` means that it can send money back. */
    method_supports: field.list(field.text()),
    /** It cannot be used before its settings are filled in. Not every shop says. */
    needs_setup: field.optional(field.boolean()),
    /** Its page in the admin. Not every shop says. */
    settings_url: field.optional(field.text()),
  }),
);

/** A way to pay that is installed, switched on or not. */
export interface PaymentGateway extends field.Infer<typeof paymentGatewaySchema> {}

export const shippingZoneSchema = once(() =>
  field.row({
    /** 0 for the zone of everywhere else. */
    id: field.id(),
    /** For the admin: buyers do not see it. */
    name: field.text(),
    /** An address gets the first zone that covers it, lowest first. */
    order: field.number(),
  }),
);

/** Zone 0 is every place that no other zone covers. */
export interface ShippingZone extends field.Infer<typeof shippingZoneSchema> {}

export const shippingZoneLocationSchema = once(() =>
  field.row({
    /** By `type`: `EU`, `HU`, `US:CA`, or a postcode with wildcards or a range. */
    code: field.text(),
    /** A `postcode` narrows the zone's other places, where the rest add to them. */
    type: field.open<'postcode' | 'state' | 'country' | 'continent'>(),
  }),
);

/** A place that a shipping zone covers. */
export interface ShippingZoneLocation extends field.Infer<typeof shippingZoneLocationSchema> {}

export const shippingZoneMethodSchema = once(() =>
  field.row({
    /** The same as `instance_id`. */
    id: field.id(),
    /** Unique over all zones. An order's shipping line has it as text. */
    instance_id: field.id(),
    /** Its kind: an id of `shippingMethods()`, such as `flat_rate`. */
    method_id: field.text(),
    ...methodFields(),
  }),
);

/** A way of delivery that one zone offers. Its price is among its `settings`. */
export interface ShippingZoneMethod extends field.Infer<typeof shippingZoneMethodSchema> {}

export const shippingMethodSchema = once(() =>
  field.row({
    /** What a zone's method takes as `method_id`, such as `flat_rate`. */
    id: field.key(),
    /** What the admin calls it. */
    title: field.text(),
    /** The admin's help text. May hold HTML. */
    description: field.text(),
  }),
);

/** A kind of shipping that can be added to a zone. */
export interface ShippingMethod extends field.Infer<typeof shippingMethodSchema> {}

export const currencySchema = once(() =>
  field.row({
    /** Three capitals, such as `EUR`. */
    code: field.key(),
    /** In the shop's language. */
    name: field.text(),
    /** Often an HTML entity, such as `&euro;`. */
    symbol: field.text(),
  }),
);
/** A currency as the shop names it. */
export interface Currency extends field.Infer<typeof currencySchema> {}
