import * as z from 'zod/mini';
import { signalOf } from '../../core/call-options.js';
import { ConfigError } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import { isRecord, show } from '../../core/values.js';
import { handleOf } from '../../query/builder.js';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import { newWrite } from '../../query/hooks.js';
import type { QueryState } from '../../query/source.js';
import type { Query } from '../../query/types.js';
import * as filter from '../rest/filters.js';
import { lookUpParams } from '../rest/params.js';
import { ownMethods } from '../rest/query.js';
import type { HookContext, ResourceCall } from '../rest/resource.js';
import { save, writeParams } from '../rest/writes.js';
import { mediaUpdateSchema, type WpMedia, type WpMediaInput, wpMediaSchema } from '../schemas/post.js';
import { toUpload, type WpUploadInput } from '../upload.js';
import { compareEntry } from './comparisons.js';
import { ENTRY_SORTS, entryFilters } from './posts.js';
import {
  type DeleteOptions,
  defineContent,
  deleteOptions,
  type Embeddable,
  embed,
  type Sluggable,
  slug,
  subtractPairs,
} from './shared.js';

export interface MediaMethods extends Sluggable, Embeddable {
  /** Adds a file to the library: `upload({ file: bytes, filename: 'mug.png', alt_text: 'A mug' })`. */
  upload(input: WpUploadInput, options?: CallOptions): Promise<WpMedia>;
}

export const media = /* @__PURE__ */ defineContent(() => ({
  name: 'media',
  path: 'media',
  schema: rowType<WpMedia>(wpMediaSchema),
  filters: () => ({
    ...entryFilters(),
    /** Any of these. All but `inherit` need credentials. */
    status: filter.many(z.enum(['inherit', 'private', 'trash'])),
    /** The post that a file is attached to, or 0 for none. */
    parent: filter.ids(),
    /** All but the files that are attached to these posts. */
    parent_exclude: filter.ids(),
    // One value each: WordPress before 6.9 ignores a list of MIME types.
    /** The part of the MIME type before the slash. */
    media_type: z.enum(['image', 'video', 'text', 'application', 'audio']),
    /** Such as `image/png`. */
    mime_type: filter.text(),
  }),
  sorts: [...ENTRY_SORTS, 'parent'],
  beforeRead: [subtractPairs, settleMimeType],
  update: inputType<WpMediaInput>(mediaUpdateSchema),
  delete: inputType<DeleteOptions>(deleteOptions),
  touches: ['posts', 'pages', 'comments'],
  afterWrite: [compareEntry()],
  methods: ownMethods<MediaMethods>({ slug, embed, upload }),
}));

interface WpMediaTypes extends TypesOf<typeof media> {}
/** What `wp.media()` returns. New files go through `upload()`. */
export type WpMediaQuery = Query<WpMediaTypes>;

/** WordPress ignores a MIME type that it does not allow for uploads, and joins the two type filters with "or". */
async function settleMimeType(state: QueryState, { connection, signal }: HookContext): Promise<QueryState> {
  const { media_type: kind, ...filters } = state.filters;
  const type = filters.mime_type;
  if (typeof type !== 'string') return state;
  if (kind !== undefined && !type.startsWith(`${kind}/`)) return { ...state, filters: { include: [] } };
  const query = {
    ...lookUpParams(state),
    mime_type: type,
    per_page: String(connection.api.pageSize),
    _fields: 'id,mime_type',
  };
  const { body } = await connection.api.send(
    connection.to('GET', 'media', { query, expect: 'list', signal, cacheable: !state.fresh }),
  );
  if ((body as unknown[]).every((row) => isRecord(row) && row.mime_type === type)) return { ...state, filters };
  throw new ConfigError(
    `The site ignores the MIME type ${show(type)} and would return every file. It filters only by the types that it allows for uploads, such as image/jpeg.`,
  );
}

async function upload(call: ResourceCall, input: WpUploadInput, options?: CallOptions): Promise<WpMedia> {
  const { query, connection, resource } = call;
  const params = writeParams(query, 'upload');
  const { form, fields } = toUpload(input);
  const request = connection.to('POST', resource.path, { query: params, body: form, signal: signalOf(options) });
  const write = newWrite({ verb: 'create', id: undefined, input: fields, body: fields }, connection.api.settings.warn);
  return save({ ...call, query: handleOf(query.with({ fields: undefined })) }, write, request) as Promise<WpMedia>;
}
