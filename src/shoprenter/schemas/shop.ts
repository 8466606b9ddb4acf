import { once } from '../../core/once.js';
import * as field from './fields.js';

export const shopRenterLanguageSchema = once(() =>
  field.row({
    /** What `find()` and links take, as opaque text. */
    id: field.key(),
    /** The number that webhook deliveries name it by. */
    innerId: field.number(),
    /** Its place in the shop's language menu. */
    sortOrder: field.number(),
    /** For display. Compare its code, since names can change. */
    name: field.text(),
    /** Two letters: `hu`. */
    code: field.text(),
    /** The system's locale names, with commas between them. */
    locale: field.text(),
    /** Whether buyers can choose it. */
    status: field.boolean(),
  }),
);

export const shopRenterCurrencySchema = once(() =>
  field.row({
    /** What `find()` and links take, as opaque text. */
    id: field.key(),
    /** For display. Compare its code, since names can change. */
    name: field.text(),
    /** ISO 4217: `HUF`. */
    code: field.text(),
    /** What the shop prints before an amount. */
    symbolLeft: field.text(),
    /** What the shop prints after an amount. */
    symbolRight: field.text(),
    /** How many decimals buyers see. */
    decimalPlace: field.nullable(field.number()),
    /** Today's rate from the default currency. An order carries its own. */
    value: field.money(),
    /** Whether buyers can choose it. */
    status: field.boolean(),
    /** On the shop's clock. */
    dateUpdated: field.date(),
  }),
);

export const shopRenterCountrySchema = once(() =>
  field.row({
    /** What `find()` and links take, as opaque text. */
    id: field.key(),
    /** For display. Compare its code, since names can change. */
    name: field.text(),
    /** ISO 3166-1 alpha-2: `HU`. */
    isoCode2: field.text(),
    /** ISO 3166-1 alpha-3: `HUN`. */
    isoCode3: field.text(),
    /** Whether buyers can choose it. */
    status: field.boolean(),
  }),
);

export const shopRenterSettingSchema = once(() =>
  field.row({
    /** What `find()` and links take, as opaque text. */
    id: field.key(),
    /** The part of the settings that it belongs to, such as `config`. */
    group: field.text(),
    /** Such as `config_timezone`. */
    key: field.text(),
    /** Always text, also for a number or a flag. */
    value: field.text(),
  }),
);

/** One of the shop's languages. Descriptions link to it. */
export type ShopRenterLanguage = field.RowOf<typeof shopRenterLanguageSchema>;
/** A currency that the shop can show prices in. */
export type ShopRenterCurrency = field.RowOf<typeof shopRenterCurrencySchema>;
/** A country that addresses link to. */
export type ShopRenterCountry = field.RowOf<typeof shopRenterCountrySchema>;
/** One of the few settings that the API shows. */
export type ShopRenterSetting = field.RowOf<typeof shopRenterSettingSchema>;
