/** The schemas that follow from the table. `types.ts` works out the same for the compiler. */
import * as z from 'zod/mini';
import type { AnySchema } from '../../core/schema/parse.js';
import * as field from '../schemas/fields.js';
import * as filter from '../schemas/filters.js';
import * as input from '../schemas/inputs.js';
import { type Facts, type FieldFacts, namesIn } from './facts.js';
import { kinds } from './kinds.js';
import { factsOf } from './table.js';

interface Column extends Readonly<ReturnType<typeof namesIn>[number]> {
  readonly read: AnySchema | undefined;
  readonly write: z.ZodMiniType;
}

/** What a URL alias is told by the row that it is nested in. */
const ALIAS_OWNER = ['type', 'urlAliasEntity'];

export function columnsOf(facts: Facts): Column[] {
  const plain = Object.entries(kinds()).flatMap(([kind, schemas]) =>
    namesIn(facts[kind as keyof FieldFacts] as string | undefined).map((name) => ({ ...name, ...schemas })),
  );
  const choices = Object.keys(facts.choice ?? {})
    .flatMap(namesIn)
    .map((name) => ({ ...name, ...kinds().text }));
  const nested = namesIn(facts.nested).map((name) => {
    const child = factsOf(name.name) as Facts;
    const implied = name.name === 'urlAliases' ? ALIAS_OWNER : [facts.backLink];
    const columns = columnsOf(child).filter((column) => !implied.includes(column.name));
    return {
      ...name,
      read: field.collection(field.rowOrLink(rowSchema(child))),
      write: z.array(inputSchema(columns, true)),
    };
  });
  const inline = Object.entries(facts.inline ?? {}).map(([name, child]) => {
    const read = field.collection(field.row(readShape(child)));
    return { name, required: false, readOnly: true, read, write: z.unknown() };
  });
  return [...plain, ...choices, ...nested, ...inline];
}

function readShape(facts: Facts): field.Shape {
  return Object.fromEntries(columnsOf(facts).flatMap(({ name, read }) => (read ? [[name, read]] : [])));
}

export function rowSchema(facts: Facts): z.ZodMiniObject {
  return field.row({ id: field.key(), ...(facts.numbered && { innerId: field.number() }), ...readShape(facts) });
}

export function inputSchema(columns: readonly Column[], isNew: boolean): z.ZodMiniObject {
  const given = z.refine<unknown>((value) => value !== null && value !== '', 'A new row needs a value here');
  const shape = columns
    .filter(({ readOnly }) => !readOnly)
    .map(({ name, required, write }) => [name, required && isNew ? write.check(given) : z.optional(write)]);
  return input.body(Object.fromEntries(shape));
}

export function filterSchema(name: string): AnySchema {
  if (name.startsWith('exclude')) return filter.flag();
  if (name === 'innerIdMin') return filter.innerId(0);
  return /innerId$|^parentProductId$/i.test(name) ? filter.innerId() : filter.value();
}
