import * as z from 'zod/mini';
import type { Shape } from '../../core/schema/fields.js';
import { postprocess } from '../../core/schema/pipes.js';

export type Body = Record<string, unknown>;
export type Refuse = (field: string, message: string) => void;

/** The input type of a lazily built write schema. */
export type InputOf<Schema extends () => z.ZodMiniType> = z.input<ReturnType<Schema>>;

/** As `InputOf`, for an alias that names a part of an input. Unlike an interface, it fits `Record<string, unknown>`. */
export type PartOf<Schema extends () => z.ZodMiniType> = Pick<InputOf<Schema>, keyof InputOf<Schema>>;

/** A second base for an interface that adds no member. With one base, errors spell that out in place of the name. */
export type KeepsName = Record<never, never>;

export interface Rules {
  /** Fields that a row has when it is read. Those that cannot be written are dropped. */
  readonly read?: readonly string[];
  /** Checks across fields, and last changes. It sees the read-only fields too. */
  readonly finish?: (body: Body, refuse: Refuse) => void;
}

export function optional<Fields extends Shape>(
  fields: Fields,
): { [Key in keyof Fields]: z.ZodMiniOptional<Fields[Key]> } {
  const entries = Object.entries(fields).map(([name, schema]) => [name, z.optional(schema)]);
  return Object.fromEntries(entries);
}

export function fieldsOf(schema: () => z.ZodMiniObject): string[] {
  return Object.keys(schema().shape);
}

const spelling = (name: string): string => name.replace(/[_-]/g, '').toLowerCase();

/** An object to write. A plugin's fields pass, but are left out of the type, so that a typo does not compile. */
export function writable<Fields extends Shape>(
  fields: Fields,
  { read = [], finish }: Rules = {},
): z.ZodMiniType<Body, z.input<z.ZodMiniObject<Fields>>> {
  const readOnly = [...read, '_links'].filter((name) => !Object.hasOwn(fields, name));
  const bySpelling = new Map(Object.keys(fields).map((name) => [spelling(name), name]));
  const schema = postprocess(z.looseObject(fields), (parsed, context) => {
    const refuse: Refuse = (name, message) => {
      context.issues.push({ code: 'custom', path: [name], message, input: undefined });
    };
    const body: Body = Object.fromEntries(Object.entries(parsed).filter(([, given]) => given !== undefined));
    const names = Object.keys(body).filter((name) => name !== 'id');
    for (const name of names) {
      const meant = bySpelling.get(spelling(name));
      if (meant && meant !== name && !name.startsWith('_')) refuse(name, `The shop would ignore it; write ${meant}`);
    }
    finish?.(body, refuse);
    if (context.issues.length === 0 && names.length > 0 && names.every((name) => readOnly.includes(name))) {
      refuse(names[0] as string, 'It is read-only, and the input holds nothing else that can be written');
    }
    for (const name of readOnly) delete body[name];
    return body;
  });
  return schema as unknown as z.ZodMiniType<Body, z.input<z.ZodMiniObject<Fields>>>;
}

const QUARTER_HOUR = 15 * 60_000;

/** Whether a local time and a UTC one can be the same moment in some zone. */
function mayAgree(local: string, utc: string): boolean {
  if (local === '' || utc === '' || local.endsWith('Z')) return local === utc;
  const quarters = (Date.parse(`${local}Z`) - Date.parse(utc)) / QUARTER_HOUR;
  return Number.isInteger(quarters) && quarters >= -12 * 4 && quarters <= 14 * 4;
}

/**
 * Takes a date and its `_gmt` twin out of a body, and gives the one value that they stand for. The shop would let one
 * of them win, and so ignore an edit to the other.
 */
export function takeDate(body: Body, name: string, refuse: Refuse): string | undefined {
  const twin = `${name}_gmt`;
  const local = body[name] as string | undefined;
  const utc = (body[twin] as string | undefined)?.replace(/(\d)$/, '$1Z');
  delete body[name];
  delete body[twin];
  if (local !== undefined && utc !== undefined && !mayAgree(local, utc)) {
    refuse(name, `It disagrees with ${twin}. Pass only the one that you changed`);
  }
  return utc ?? local;
}
