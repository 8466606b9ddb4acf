import { AuthError, ConfigError, NotFoundError } from '../core/errors.js';
import { unescapeHtml } from '../core/html.js';
import { type Lookup, lookup } from '../core/lookup.js';
import { show } from '../core/values.js';
import type { Signal } from '../query/source.js';
import type { ShopRenter } from '../shoprenter/client.js';
import { adviseOnScope } from '../shoprenter/rest/errors.js';
import type { ShopRenterLink } from '../shoprenter/schemas/fields.js';
import type { ShopRenterCurrency } from '../shoprenter/schemas/shop.js';
import { foldName, readStatuses } from '../shoprenter/status-names.js';
import type { UnifiedOptions, UnifiedOrderStatus } from './types.js';

/** Merchants name their statuses themselves. These are the usual names, in Hungarian and in English. */
const USUAL_NAMES: Readonly<Record<string, readonly string[]>> = {
  pending: ['pending', 'függőben', 'függőben lévő', 'függő'],
  processing: ['processing', 'feldolgozás alatt', 'feldolgozás'],
  'on-hold': ['on hold', 'on-hold', 'felfüggesztve'],
  shipped: ['shipped', 'szállítás alatt', 'kiszállítás alatt', 'feladva'],
  completed: ['complete', 'completed', 'teljesítve', 'teljesített'],
  cancelled: ['canceled', 'cancelled', 'storno', 'sztornó', 'stornó', 'sztornózva', 'törölve', 'törölt', 'lemondva'],
  refunded: ['refunded', 'visszafizetve', 'visszatérítve'],
  failed: ['failed', 'sikertelen', 'meghiúsult'],
};

/** The unified status that one of these folded names usually stands for. */
export function usualStatus(names: readonly string[]): string | undefined {
  return Object.keys(USUAL_NAMES).find((status) => names.some((name) => USUAL_NAMES[status]?.includes(name)));
}

export interface Status {
  readonly id: string;
  readonly unified: UnifiedOrderStatus;
  /** Folded, in every language. */
  readonly names: readonly string[];
}

/** What a ShopRenter shop's rows only link to. Each is read once, when it is first needed. */
export interface Names {
  /** Of each row's descriptions, the name in the view's language, or else the first, or `''`. */
  choose(rows: readonly (readonly Described[])[], signal: Signal): Promise<string[]>;
  /** A person's names under the view's own keys. */
  person(row: { firstname: string; lastname: string }): { firstName: string; lastName: string };
  readonly statuses: Lookup<readonly Status[]>;
  readonly currencies: Lookup<readonly ShopRenterCurrency[]>;
  /** Two-letter codes by id. */
  readonly countries: Lookup<ReadonlyMap<string, string>>;
}

interface Described {
  name: string;
  language: ShopRenterLink | null;
}

/** For lists that only refine a row, so that an app need not ask for their scopes. */
function noneIfForbidden(error: unknown): never[] {
  if (error instanceof AuthError || error instanceof NotFoundError) return [];
  throw error;
}

export function shopNames(sr: ShopRenter, options: UnifiedOptions): Names {
  const own = new Map(Object.entries(options.statuses ?? {}).map(([name, status]) => [foldName(name), status]));

  const languageId = lookup(async () => {
    const { language } = options;
    if (language === undefined) {
      const rows = await sr.settings().where('key', 'config_language').get().catch(noneIfForbidden);
      const code = rows.find((row) => row.key === 'config_language')?.value;
      return code && (await sr.languages().get().catch(noneIfForbidden)).find((row) => row.code === code)?.id;
    }
    const languages = await sr.languages().get();
    const found = languages.find(({ code }) => code.toLowerCase() === language.toLowerCase());
    if (found) return found.id;
    throw new ConfigError(
      `The shop has no language ${show(language)}. It has ${languages.map(({ code }) => code).join(', ')}.`,
    );
  });

  const choose: Names['choose'] = async (rows, signal) => {
    const choices = rows.map((descriptions) => descriptions.filter(({ name }) => name !== ''));
    // A language that was asked for is checked even where it makes no difference.
    const matters = options.language !== undefined || choices.some(({ length }) => length > 1);
    const wanted = matters ? await languageId.get(signal) : undefined;
    return choices.map((named) =>
      unescapeHtml((named.find((row) => row.language?.id === wanted) ?? named[0])?.name ?? ''),
    );
  };

  const statuses = lookup(async (): Promise<Status[]> => {
    const descriptions = await readStatuses(sr.orderStatusDescriptions());
    const found = [...new Set(descriptions.flatMap((row) => row.orderStatus?.id ?? []))].map((id) => {
      const rows = descriptions.filter((row) => row.orderStatus?.id === id);
      const names = rows.map((row) => foldName(row.name));
      const mapped = names.map((name) => own.get(name)).find(Boolean);
      return { id, rows, names, common: mapped ?? usualStatus(names) };
    });
    const ownNames = await choose(
      found.map(({ rows, common }) => (common ? [] : rows)),
      undefined,
    );
    return found.map(({ id, names, common }, index) => ({ id, names, unified: common ?? (ownNames[index] || id) }));
  });

  const noCurrencies = "An order's currency cannot be read. Add the scope localization.currency:read.";
  return {
    choose,
    person(row) {
      const [first, last] = [unescapeHtml(row.firstname), unescapeHtml(row.lastname)];
      return options.firstname === 'given'
        ? { firstName: first, lastName: last }
        : { firstName: last, lastName: first };
    },
    statuses,
    currencies: lookup(() => sr.currencies().fresh().get().catch(adviseOnScope(noCurrencies))),
    countries: lookup(
      async () => new Map((await sr.countries().get().catch(noneIfForbidden)).map((row) => [row.id, row.isoCode2])),
    ),
  };
}
