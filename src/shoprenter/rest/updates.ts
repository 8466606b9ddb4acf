/** The ways to send an update. Each leaves the nested rows that are there alone, unless it is told to replace them. */
import type * as z from 'zod/mini';
import { unescapeHtml } from '../../core/html.js';
import { readRow } from '../../core/schema/read-row.js';
import { isRecord } from '../../core/values.js';
import { idInHref } from '../schemas/ids.js';
import { checkBody } from './body.js';
import type { RawRow } from './replies.js';
import type { Step, UpdateStrategy } from './resource.js';

export const byPut: UpdateStrategy = {
  steps: ({ address, body }) => [{ method: 'PUT', ...address, body }],
};

/** For a resource whose updates must name one of its links again. */
export function byPutWith(link: string): UpdateStrategy {
  return {
    needsRow: ({ body }) => !(link in body),
    steps({ address, body, before }) {
      const linked = before?.[link];
      const again = isRecord(linked) && { [link]: { id: linked.id ?? idInHref(linked.href) } };
      return [{ method: 'PUT', ...address, body: { ...again, ...body } }];
    },
  };
}

/** Where POST modifies too. It never removes a nested row, so it serves every update that does not ask for that. */
export const byPost: UpdateStrategy = {
  steps: ({ address, body, replaces }) => [{ method: replaces ? 'PUT' : 'POST', ...address, body }],
};

/**
 * Where POST only creates. A PUT of the old rows with the new would make them all anew, and so break the links to them,
 * such as a default address. The row's own fields therefore go to `plainPath`, which has no nested rows, and each new
 * row to the resource of its list's name. `linkTo` gives what ties it to the row.
 */
export function throughPlainRows(plainPath: string, linkTo: (id: unknown, list: string) => RawRow): UpdateStrategy {
  return {
    fallsBackToPost: true,
    needsRow: ({ lists, replaces }) => lists.length > 0 && !replaces,
    countSteps: ({ body, lists, replaces }) => 1 + (replaces ? 0 : lists.flatMap((list) => body[list]).length),
    steps({ address, body, before, replaces }, { path, collections = [] }) {
      if (replaces) return [{ method: 'PUT', ...address, body }];
      const own = Object.entries(body).filter(([key]) => !collections.includes(key));
      const change: Step = {
        method: 'PUT',
        path: plainPath + address.path.slice(path.length),
        body: Object.fromEntries(own),
      };
      const additions = collections.flatMap((list) =>
        ((body[list] ?? []) as RawRow[]).map(
          (row): Step => ({ method: 'POST', path: list, body: { ...row, ...linkTo(before?.id, list) }, appends: row }),
        ),
      );
      return own.length > 0 ? [change, ...additions] : additions;
    },
  };
}

/** Where POST only creates, and nested rows have neither an id nor a resource: those that stay are sent again. */
export const byResending: UpdateStrategy = {
  fallsBackToPost: true,
  needsRow: () => true,
  steps({ address, body, before, replaces }, resource) {
    const { name, collections = [] } = resource;
    const row = readRow(resource.schema(), structuredClone(before), name, {
      validation: 'lenient',
      warn() {},
      secrets: [],
    });
    const staying = collections
      .filter((list) => !(replaces && list in body))
      .map((list) => [list, (row[list] as RawRow[]).map(withPlainUrl)] as const)
      .filter(([, rows]) => rows.length > 0);
    const kept = checkBody(
      resource,
      resource.update?.() as z.ZodMiniType,
      Object.fromEntries(staying),
      `${name}.update()`,
    );
    const lists = Object.entries(kept).map(([list, rows]) => [list, [rows, body[list] ?? []].flat()]);
    return [{ method: 'PUT', ...address, body: { ...body, ...Object.fromEntries(lists) } }];
  },
};

/** A stored URL may come back HTML-escaped. */
function withPlainUrl(row: RawRow): RawRow {
  return typeof row.url === 'string' ? { ...row, url: unescapeHtml(row.url) } : row;
}
