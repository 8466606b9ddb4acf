import { once } from '../../core/once.js';
import { CREATED_BOUNDS, MIN_MAX_BOUNDS } from '../rest/date-bounds.js';
import { defineResource } from '../rest/query.js';
import type { Resource, Shop } from '../rest/resource.js';
import { byPost, byPutWith } from '../rest/updates.js';
import { type Facts, namesIn } from './facts.js';
import { columnsOf, filterSchema, inputSchema, rowSchema } from './schemas.js';
import { factsOf } from './table.js';
import type { TablePath, TableQuery } from './types.js';

function declare(path: string): Resource {
  const facts = factsOf(path) as Facts;
  const columns = columnsOf(facts);
  const verbs = facts.writes?.split(' ') ?? [];
  const collections = namesIn(facts.nested).map(({ name }) => name);
  const updateBy = collections.length > 0 ? byPost : facts.resend === undefined ? undefined : byPutWith(facts.resend);
  return {
    name: path,
    path,
    schema: once(() => rowSchema(facts)),
    filters: () => Object.fromEntries(namesIn(facts.filters).map(({ name }) => [name, filterSchema(name)])),
    dateBounds: facts.dates && { created: CREATED_BOUNDS, minMax: MIN_MAX_BOUNDS }[facts.dates],
    numbered: facts.numbered,
    create: verbs.includes('create') ? once(() => inputSchema(columns, true)) : undefined,
    update: verbs.includes('update') ? once(() => inputSchema(columns, false)) : undefined,
    updateBy,
    delete: verbs.includes('delete'),
    collections: collections.length > 0 ? collections : undefined,
    backLink: facts.backLink,
    computed: columns.filter(({ readOnly }) => readOnly).map(({ name }) => name),
    // Most of these rows are parts of other resources' rows, so no narrower rule would keep a cache right.
    uncached: true,
    touches: 'all',
  };
}

const defined = /* @__PURE__ */ new Map<string, (shop: Shop) => unknown>();

export function tableQuery<Path extends TablePath>(shop: Shop, path: Path): TableQuery<Path> {
  const queryOf = defined.get(path) ?? defineResource<Resource>(() => declare(path));
  defined.set(path, queryOf);
  return queryOf(shop) as TableQuery<Path>;
}
