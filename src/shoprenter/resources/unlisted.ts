/** The three resources that are not lists of rows with ids. */
import * as z from 'zod/mini';
import { signalOf } from '../../core/call-options.js';
import { NotFoundError, ResponseError } from '../../core/errors.js';
import { once } from '../../core/once.js';
import type { CallOptions } from '../../core/options.js';
import { parseInput } from '../../core/schema/input.js';
import { readRow } from '../../core/schema/read-row.js';
import { isRecord } from '../../core/values.js';
import type { Method } from '../../http/types.js';
import { toParams } from '../../http/url.js';
import { describeRequest } from '../../query/describe.js';
import type { QueryState, Signal, Source } from '../../query/source.js';
import type { Query } from '../../query/types.js';
import { meansNoRow } from '../rest/errors.js';
import { restQuery } from '../rest/query.js';
import type { Shop } from '../rest/resource.js';
import * as field from '../schemas/fields.js';
import * as input from '../schemas/inputs.js';

const domain = once(() =>
  field.row({
    /** A host name, without a scheme. */
    url: field.text(),
    primary: field.boolean(),
    /** The code of the language that it opens in. */
    language: field.text(),
  }),
);

export type DomainQuery = Query<{ row: field.RowOf<typeof domain>; filters: Record<never, never> }>;

function wholeListOfDomains({ connection }: Shop): Partial<Source> {
  const requestFor = (state: QueryState) =>
    connection.to('GET', 'domains', { query: toParams(state.params), expect: 'object' });
  async function load(state: QueryState, signal: Signal): Promise<unknown[]> {
    const { body } = await connection.send({ ...requestFor(state), signal });
    const rows = isRecord(body) && 'domain' in body ? field.asRows(body.domain) : undefined;
    if (Array.isArray(rows)) return rows;
    throw new ResponseError('The reply for domains has no list of them. Check baseUrl, if you have set it.');
  }
  return {
    finder: undefined,
    async *scan(state, signal) {
      yield { rows: await load(state, signal) };
    },
    async page(state, perPage, page, signal) {
      const rows = await load(state, signal);
      return { rows: rows.slice((page - 1) * perPage, page * perPage), total: rows.length };
    },
    count: async (state, signal) => (await load(state, signal)).length,
    describe: (state) => describeRequest(connection, requestFor(state)),
  };
}

export function domains(shop: Shop): DomainQuery {
  return restQuery(shop, {
    name: 'domains',
    path: 'domains',
    schema: domain,
    uncached: true,
    source: wholeListOfDomains,
  });
}

/** Folders and a file's name, in the only characters that the API takes. */
const FILE_PATH = /^(?:[\w()-]+\/)*[\w()-]+(?:\.[\w()-]+)*$/;

const fileAddress = once(() =>
  z.object({
    /** Which of the shop's two folders. A product's documents go in `image` too, under `srattached/`. */
    type: z.enum(['image', 'download']),
    /** Within that folder: `product/mug.jpg`. */
    filePath: z.string().check(z.minLength(1)),
  }),
);

const fileInput = once(() =>
  z.extend(fileAddress(), {
    /** Within that folder: `product/mug.jpg`. Only English letters, digits and `( ) _ -` are allowed. */
    filePath: z.string().check(z.regex(FILE_PATH, 'Expected a path of English letters, digits and ( ) _ -')),
    /** The content, in base64. */
    attachment: input.filledText(),
  }),
);

const file = once(() =>
  field.row({
    type: field.open<'image' | 'download'>(),
    filePath: field.text(),
    /** The content, in base64. Empty in the reply to an upload. */
    attachment: field.text(),
  }),
);

type FileAddress = input.InputOf<typeof fileAddress>;
type StoredFile = field.RowOf<typeof file>;

/** The shop's uploaded files. The API cannot list them. */
export interface Files {
  /** Null only when the API says that there is no such file. */
  find(address: FileAddress, options?: CallOptions): Promise<StoredFile | null>;
  findOrFail(address: FileAddress, options?: CallOptions): Promise<StoredFile>;
  /** Replaces any file at that path, without a warning. */
  create(input: input.InputOf<typeof fileInput>, options?: CallOptions): Promise<StoredFile>;
  delete(address: FileAddress, options?: CallOptions): Promise<void>;
}

export function files({ connection }: Shop): Files {
  const read = ({ body }: { body: unknown }): StoredFile => readRow(file(), body, 'files', connection.reading);
  const requestFor = (method: Method, address: unknown, verb: string, options: unknown) =>
    connection.to(method, 'files', {
      query: parseInput(fileAddress(), address, `files.${verb}()`),
      signal: signalOf(options),
    });
  const findOrFail: Files['findOrFail'] = async (address, options) =>
    read(await connection.send(requestFor('GET', address, 'find', options)));
  return {
    findOrFail,
    find: (address, options) =>
      findOrFail(address, options).catch((error: unknown) => {
        if (error instanceof NotFoundError && meansNoRow(error)) return null;
        throw error;
      }),
    async create(given, options) {
      const body = parseInput(fileInput(), given, 'files.create()');
      const sending = { body, repeatable: true, timeoutMs: connection.longTimeoutMs, signal: signalOf(options) };
      return connection.write(connection.to('POST', 'files', sending), ['products'], read);
    },
    delete: async (address, options) =>
      connection.write(requestFor('DELETE', address, 'delete', options), ['products'], () => undefined),
  };
}

const reloadInput = once(() =>
  input.body({
    /** The unfinished cart. */
    order: input.ref(),
    customer: z.optional(input.ref()),
  }),
);
const reloadUrl = once(() => field.row({ reloadOrderUrl: field.key() }));

/** Links that put an unfinished cart back in the buyer's browser. */
export interface ReloadUrls {
  create(input: input.InputOf<typeof reloadInput>, options?: CallOptions): Promise<field.RowOf<typeof reloadUrl>>;
}

export function reloadUrls({ connection }: Shop, path: string): ReloadUrls {
  return {
    async create(given, options) {
      const body = parseInput(reloadInput(), given, `${path}.create()`);
      const request = connection.to('POST', path, { body, signal: signalOf(options) });
      return connection.write(request, [], (reply) => readRow(reloadUrl(), reply.body, path, connection.reading));
    },
  };
}
