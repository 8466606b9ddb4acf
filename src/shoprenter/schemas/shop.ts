import { once } from '../../core/once.js';
import * as field from './fields.js';
import { named } from './named.js';

export const languageFields = once(() => ({
  ...named(field.number(), 'innerId', 'sortOrder'),
  ...named(field.text(), 'name', 'code', 'locale'),
  status: field.boolean(),
}));

export const currencyFields = once(() => ({
  ...named(field.text(), 'name', 'code', 'symbolLeft', 'symbolRight'),
  decimalPlace: field.nullable(field.number()),
  /** Today's rate from the default currency. An order carries its own. */
  value: field.money(),
  status: field.boolean(),
  dateUpdated: field.date(),
}));

export const countryFields = once(() => ({
  ...named(field.text(), 'name', 'isoCode2', 'isoCode3'),
  status: field.boolean(),
}));

export const shopRenterLanguageSchema = once(() => field.row({ id: field.key(), ...languageFields() }));
export const shopRenterCurrencySchema = once(() => field.row({ id: field.key(), ...currencyFields() }));
export const shopRenterCountrySchema = once(() => field.row({ id: field.key(), ...countryFields() }));
export const shopRenterSettingSchema = once(() =>
  field.row({ id: field.key(), ...named(field.text(), 'group', 'key', 'value') }),
);

export type ShopRenterLanguage = field.Infer<typeof shopRenterLanguageSchema>;
export type ShopRenterCurrency = field.Infer<typeof shopRenterCurrencySchema>;
export type ShopRenterCountry = field.Infer<typeof shopRenterCountrySchema>;
export type ShopRenterSetting = field.Infer<typeof shopRenterSettingSchema>;
