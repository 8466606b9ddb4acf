import * as z from 'zod/mini';
import { ConfigError } from '../../core/errors.js';
import { once } from '../../core/once.js';
import type { CallOptions } from '../../core/options.js';
import { isRecord, show } from '../../core/values.js';
import { internalsOf, rowReader, signalOf } from '../../query/internals.js';
import type { QueryState } from '../../query/source.js';
import type { Query } from '../../query/types.js';
import * as filter from '../rest/filters.js';
import type { HookContext, Resource } from '../rest/resource.js';
import { touchedBy, writeParams } from '../rest/writes.js';
import { mediaUpdateSchema, type WpMedia, type WpMediaInput, wpMediaSchema } from '../schemas/post.js';
import { toUploadForm, type WpUploadInput } from '../upload.js';
import { ENTRY_SORTS, entryFilters } from './posts.js';
import {
  contentQuery,
  type DeleteOptions,
  deleteOptions,
  type Embeddable,
  embed,
  type Session,
  type Sluggable,
  slug,
  subtractPairs,
} from './shared.js';

const SORTS = [...ENTRY_SORTS, 'parent'] as const;

const mediaFilters = once(() => ({
  ...entryFilters(),
  status: filter.many(z.enum(['inherit', 'private', 'trash'])),
  /** The post that a file is attached to, or 0 for none. */
  parent: filter.ids(),
  parent_exclude: filter.ids(),
  // One value each: WordPress before 6.9 ignores a list of MIME types.
  media_type: z.enum(['image', 'video', 'text', 'application', 'audio']),
  mime_type: filter.text(),
}));

interface MediaMethods extends Sluggable, Embeddable {
  /** Adds a file to the library: `upload({ file: bytes, filename: 'mug.png', alt_text: 'A mug' })`. */
  upload(input: WpUploadInput, options?: CallOptions): Promise<WpMedia>;
}

interface MediaTypes {
  row: WpMedia;
  filters: filter.FiltersOf<typeof mediaFilters>;
  id: number;
  sort: (typeof SORTS)[number];
  dates: 'created' | 'modified';
  update: WpMediaInput;
  delete: DeleteOptions;
  methods: MediaMethods;
}

export type WpMediaQuery = Query<MediaTypes>;

const MEDIA: Resource = {
  name: 'media',
  path: 'media',
  schema: wpMediaSchema,
  filters: mediaFilters,
  sorts: SORTS,
  update: mediaUpdateSchema,
  delete: deleteOptions,
  touches: ['posts', 'pages', 'comments'],
  prepare: (state, context) => settleMimeType(subtractPairs(state), context),
};

/** WordPress ignores a MIME type that it does not allow for uploads, and joins the two type filters with "or". */
async function settleMimeType(state: QueryState, { connection, signal }: HookContext): Promise<QueryState> {
  const { media_type: kind, ...filters } = state.filters;
  const type = filters.mime_type;
  if (typeof type !== 'string') return state;
  if (kind !== undefined && !type.startsWith(`${kind}/`)) return { ...state, filters: { include: [] } };
  const query = { mime_type: type, per_page: '100', _fields: 'id,mime_type' };
  const { body } = await connection.api.send(connection.to('GET', MEDIA.path, { query, expect: 'list', signal }));
  if ((body as unknown[]).every((row) => isRecord(row) && row.mime_type === type)) return { ...state, filters };
  throw new ConfigError(
    `The site ignores the MIME type ${show(type)} and would return every file. It filters only by the types that it allows for uploads, such as image/jpeg.`,
  );
}

export function media(session: Session): WpMediaQuery {
  const { connection } = session;
  return contentQuery<MediaTypes>(session, MEDIA, {
    slug,
    embed,
    async upload(input, options) {
      const internals = internalsOf(this);
      const request = connection.to('POST', MEDIA.path, {
        query: writeParams(internals, 'upload'),
        body: toUploadForm(input),
        expect: 'object',
        signal: signalOf(options),
      });
      const read = rowReader({ ...internals, state: { ...internals.state, fields: undefined } });
      return connection.api.write(request, touchedBy(MEDIA), ({ body }) => read(body));
    },
  });
}
