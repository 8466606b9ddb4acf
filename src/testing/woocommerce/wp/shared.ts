import type { Call, Collection, Verb } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import { omit, pick } from '../rest/render.js';
import type { Json, Row } from '../state.js';

export function isEditContext({ query, isWrite }: Call): boolean {
  return isWrite === true || query.context === 'edit';
}

/** The fields of a row that the call's context shows. */
export function inContext(row: Row, call: Call, editOnly: readonly string[], embedded: readonly string[]): Row {
  if (isEditContext(call)) return row;
  return call.query.context === 'embed' ? pick(row, embedded) : omit(row, editOnly);
}

/** Text that is stored raw and shown rendered. */
export function richText(raw: string, rendered: string, call: Call): Row {
  return isEditContext(call) ? { raw, rendered } : { rendered };
}

/** Such text is written either plainly or as `{ raw }`. */
export function writeRichText(draft: Row, input: Row, names: readonly string[]): void {
  for (const name of names) {
    const raw: Json = input[name]?.raw ?? input[name];
    if (typeof raw === 'string') draft[name] = raw;
  }
}

export const denied = (code: string): Refusal => new Refusal(401, code, 'Sorry, you are not allowed to do that.');

/** Lets anonymous callers read as far as `mayRead` does not throw. `codes` replaces the usual ones for writes. */
export function readOnlyForGuests(
  codes: Partial<Record<Verb, string>>,
  mayRead?: (call: Call, row: Row | undefined) => void,
): NonNullable<Collection['guard']> {
  return (verb, call, row) => {
    if (call.isWrite) throw denied(codes[verb] ?? `rest_cannot_${verb === 'update' ? 'edit' : verb}`);
    if (isEditContext(call)) throw denied('rest_forbidden_context');
    mayRead?.(call, row);
  };
}
