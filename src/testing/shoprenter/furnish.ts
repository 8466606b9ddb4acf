import type { RawRow } from '../../shoprenter/rest/replies.js';
import type { Database } from './database.js';
import type { Row } from './tables.js';

/** In Hungarian and in English. */
export const STATUSES = [
  ['Függőben lévő', 'Pending'],
  ['Feldolgozás alatt', 'Processing'],
  ['Szállítás alatt', 'Shipped'],
  ['Teljesítve', 'Complete'],
  ['Visszafizetve', 'Refunded'],
  ['Sztornó', 'Canceled'],
] as const;
export const VAT = '27.0000';

/** What every shop has: the rows of the resources that the API can only read. */
export function furnish(database: Database): void {
  const add = (name: string, fields: RawRow): Row => database.insert(name, fields);
  const languages = [
    add('languages', { name: 'Magyar', code: 'hu', status: true }),
    add('languages', { name: 'English', code: 'en', status: true }),
  ];
  add('currencies', {
    name: 'Forint',
    code: 'HUF',
    symbolRight: ' Ft',
    decimalPlace: 0,
    value: '1.00000000',
    status: true,
  });
  add('currencies', {
    name: 'Euro',
    code: 'EUR',
    symbolRight: ' €',
    decimalPlace: 2,
    value: '0.00250000',
    status: true,
  });
  const hungary = add('countries', { name: 'Magyarország', isoCode2: 'HU', isoCode3: 'HUN', status: true });
  add('countries', { name: 'Ausztria', isoCode2: 'AT', isoCode3: 'AUT', status: true });
  for (const names of STATUSES) {
    const orderStatus = { id: add('orderStatuses', {}).id };
    for (const [index, { id }] of languages.entries())
      add('orderStatusDescriptions', { name: names[index], orderStatus, language: { id } });
  }
  const inEachLanguage = (name: string, fields: RawRow): void => {
    for (const { id } of languages) add(name, { ...fields, language: { id } });
  };
  const linkTo = (name: string, fields: RawRow = {}): { id: string } => ({ id: add(name, fields).id });
  add('zones', { name: 'Pest', code: 'PE', status: true, country: { id: hungary.id } });
  const geoZone = linkTo('geoZones', { name: 'Magyarország', countries: [hungary] });
  add('taxClasses', { name: 'ÁFA 27%', taxRates: [{ rate: VAT, priority: 1, geoZone }] });
  add('paymentModes', {
    code: 'cod',
    status: true,
    paymentDescription: [{ name: 'Utánvét', language: { id: languages[0]?.id } }],
  });
  inEachLanguage('stockStatusDescriptions', { name: 'Raktáron', stockStatus: linkTo('stockStatuses') });
  inEachLanguage('lengthClassDescriptions', {
    title: 'Centiméter',
    unit: 'cm',
    lengthClass: linkTo('lengthClasses', { value: '100' }),
  });
  inEachLanguage('weightClassDescriptions', {
    title: 'Kilogramm',
    unit: 'kg',
    weightClass: linkTo('weightClasses', { value: '1' }),
  });
  const settings = {
    config_timezone: database.timeZone,
    config_language: 'hu',
    config_currency: 'HUF',
    storno_order_status_id: String(STATUSES.length),
  };
  for (const [key, value] of Object.entries(settings)) add('settings', { group: 'config', key, value });
}
