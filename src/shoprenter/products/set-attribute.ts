import { toDecimal } from '../../core/decimal.js';
import { ConfigError } from '../../core/errors.js';
import { unescapeHtml } from '../../core/html.js';
import type { CallOptions } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { didYouMean } from '../../core/suggest.js';
import { isRecord, show } from '../../core/values.js';
import { languages } from '../resources/read-only.js';
import type { ResourceCall, Shop } from '../rest/resource.js';
import type { ShopRenterProduct, ShopRenterProductAttribute } from '../schemas/product.js';
import { foldName } from '../status-names.js';
import { tableQuery } from '../table/declare.js';
import { changedProduct, productOf } from './product-of.js';

/** A number, a text, the name of a list's value or that value with its `id`, or null for none. */
export type ShopRenterAttributeValue =
  | string
  | number
  | {
      /** One of the list attribute's values. */
      id: string;
    }
  | null;

/** The options of `products().setAttribute()`. */
export interface ShopRenterAttributeOptions extends CallOptions {
  /**
   * Which translation of a text attribute to write: a code such as `en`, or a language with its `id`.
   * @default the product's language, if it has only one
   */
  language?:
    | string
    | {
        /** One of `languages()`. */
        id: string;
      }
    | undefined;
}

interface Change {
  readonly shop: Shop;
  readonly product: ShopRenterProduct;
  readonly attribute: ShopRenterProductAttribute;
  readonly value: ShopRenterAttributeValue;
  readonly language: ShopRenterAttributeOptions['language'];
  readonly call: CallOptions;
}

const isLink = (value: unknown): value is { id: string } => isRecord(value) && typeof value.id === 'string';

const attributeOptions = (): OptionSchema<ShopRenterAttributeOptions> => ({
  language: rule.custom('a code or a language', (value) => typeof value === 'string' || isLink(value)),
  signal: rule.signal(),
});

function refusal({ attribute, value }: Change, takes: string, hint = ''): ConfigError {
  return new ConfigError(
    `The attribute ${show(attribute.name)} takes ${takes}, but got ${show(value)}.${hint} Nothing was changed.`,
  );
}

async function setNumber(change: Change): Promise<void> {
  const { shop, product, attribute, call } = change;
  const value = toDecimal(change.value);
  const isWhole = attribute.type === 'INTEGER';
  if (change.value !== null && (value === undefined || (isWhole && !Number.isInteger(Number(value)))))
    throw refusal(change, isWhole ? 'a whole number' : 'a number');

  const values = tableQuery(shop, 'numberAttributeValues');
  const own = await values.where('productId', product.id).get(call);
  const old = own.find(({ numberAttribute }) => numberAttribute?.id === attribute.id);
  const fields = { value, product, numberAttribute: attribute };
  if (value !== undefined) await (old ? values.update(old.id, fields, call) : values.create(fields, call));
  else if (old) await values.delete(old.id, call);
}

/** Null for an attribute that is the same in all languages. */
async function languageOf({ shop, product, attribute, language, call }: Change): Promise<{ id: string } | null> {
  const { translateable } = await tableQuery(shop, 'textAttributes').findOrFail(attribute.id, call);
  if (!translateable) return null;
  if (isLink(language)) return language;
  if (language === undefined) {
    const [only, ...others] = product.productDescriptions;
    if (only?.language && others.length === 0) return only.language;
    throw new ConfigError(
      `The attribute ${show(attribute.name)} has a text for each language. Choose one with the option { language: 'hu' }.`,
    );
  }
  const known = await languages(shop).get(call);
  const found = known.find(({ code }) => code.toLowerCase() === language.toLowerCase());
  if (found) return found;
  throw new ConfigError(
    `The shop has no language ${show(language)}. It has ${known.map(({ code }) => code).join(', ')}.`,
  );
}

async function setText(change: Change): Promise<void> {
  const { shop, product, attribute, value, call } = change;
  if (isLink(value)) throw refusal(change, 'text');
  const values = tableQuery(shop, 'textAttributeValues');
  const own = await values.where('productId', product.id).get(call);
  const old = own.find(({ textAttribute }) => textAttribute?.id === attribute.id);
  if (value === null && change.language === undefined) return old && values.delete(old.id, call);

  const language = await languageOf(change);
  const texts = tableQuery(shop, 'textAttributeValueDescriptions');
  const written = old ? await texts.where('textAttributeValueId', old.id).get(call) : [];
  const oldText = written.find((text) => language === null || text.language?.id === language.id);
  if (value === null) return oldText && texts.delete(oldText.id, call);
  const textAttributeValue = old ?? (await values.create({ product, textAttribute: attribute }, call));
  const fields = { name: String(value), language, textAttributeValue };
  await (oldText ? texts.update(oldText.id, fields, call) : texts.create(fields, call));
}

/** The id of the value to choose, among the attribute's `choices`. */
async function choose(change: Change, choices: readonly string[]): Promise<string> {
  const { shop, value, call } = change;
  if (isLink(value) && choices.includes(value.id)) return value.id;
  // The API filters these by one value only, so all of them take fewer requests.
  const all = await tableQuery(shop, 'listAttributeValueDescriptions').get(call);
  const named = all.filter((row) => choices.includes(row.listAttributeValue?.id ?? ''));
  const matches = named.filter(({ name }) => foldName(name) === foldName(String(value)));
  const [id, ...others] = new Set(matches.map((row) => row.listAttributeValue?.id));
  if (id !== undefined && others.length === 0) return id;
  if (id !== undefined)
    throw refusal(change, 'one value', ` Several have that name: choose { id } from ${[id, ...others].join(', ')}.`);
  const names = [...new Set(named.map(({ name }) => unescapeHtml(name)))];
  throw refusal(change, `one of ${show(names, 1000)}`, didYouMean(String(value), names));
}

async function setList(change: Change): Promise<void> {
  const { shop, product, attribute, value, call } = change;
  const values = await tableQuery(shop, 'listAttributeValues').where('listAttributeId', attribute.id).get(call);
  const choices = values.map(({ id }) => id);
  const id = value === null ? undefined : await choose(change, choices);

  const relations = tableQuery(shop, 'productListAttributeValueRelations');
  const own = await relations.where('productId', product.id).get(call);
  const old = own.filter(({ listAttributeValue }) => choices.includes(listAttributeValue?.id ?? ''));
  const stale = old.filter(({ listAttributeValue }) => listAttributeValue?.id !== id);
  // The new value first, so that a failure leaves the product with one.
  if (id !== undefined && stale.length === old.length)
    await relations.create({ product, listAttributeValue: { id } }, call);
  for (const relation of stale) await relations.delete(relation.id, call);
}

export async function setAttribute(
  call: ResourceCall,
  target: unknown,
  name: string,
  value: ShopRenterAttributeValue,
  options: ShopRenterAttributeOptions = {},
): Promise<ShopRenterProduct> {
  const { language, signal } = checkOptions('setAttribute()', options, attributeOptions);
  if (value !== null && typeof value !== 'string' && !Number.isFinite(value) && !isLink(value))
    throw new ConfigError(`setAttribute() takes text, a number, { id } or null as its value, but got ${show(value)}.`);
  const product = await productOf(call, 'setAttribute', target, signal);
  const attribute = product.productAttributeExtend.find((one) => one.name === name);
  if (!attribute) {
    const names = product.productAttributeExtend.map((one) => one.name);
    const known = product.productClass ? `Its class has ${show(names, 1000)}.` : 'Give it a productClass first.';
    throw new ConfigError(
      `Product ${product.innerId} has no attribute ${show(name)}.${didYouMean(String(name), names)} ${known}`,
    );
  }
  const set = attribute.type === 'LIST' ? setList : attribute.type === 'TEXT' ? setText : setNumber;
  await set({ shop: call.shop, product, attribute, value, language, call: { signal } });
  return changedProduct(call, product, signal);
}
