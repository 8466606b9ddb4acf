import { choice, each, type Spec, TEXTS } from '../rest/args.js';
import type { Collection, Filter, Upload } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import { parentFilters } from '../rest/filters.js';
import { omit } from '../rest/render.js';
import type { Row, State } from '../state.js';
import { paragraphs, uniqueSlug } from '../text.js';
import { blankPost, EDIT_ONLY, EMBEDDED, postCollection, settlePost, viewPost } from './post-base.js';
import { inContext, richText, writeRichText } from './shared.js';

/** The shop goes by a file's extension, not by the type that it is sent with. */
const MIME_TYPES: Readonly<Record<string, string>> = {
  jpg: 'image/jpeg',
  jpeg: 'image/jpeg',
  png: 'image/png',
  gif: 'image/gif',
  webp: 'image/webp',
  avif: 'image/avif',
  pdf: 'application/pdf',
  zip: 'application/zip',
  txt: 'text/plain',
  csv: 'text/csv',
  mp3: 'audio/mpeg',
  mp4: 'video/mp4',
};

const MEDIA_FIELDS = ['caption', 'alt_text', 'media_type', 'mime_type', 'media_details', 'source_url'];

function blankMedia(state: State): Row {
  return {
    ...blankPost(state, 'attachment'),
    status: 'inherit',
    ...each('', ['alt_text', 'caption', 'description']),
    meta: [],
    post: 0,
  };
}

/** Only a file's name and size are kept. */
function describeFile(state: State, media: Row, name: string, size: number): void {
  const [, stem = '', extension = ''] = /^(.*?)(?:\.(\w+))?$/s.exec(name) ?? [];
  const taken = state.posts.where('type', 'attachment').map(({ file }) => ({ slug: file.stem }));
  const cleaned =
    stem
      .normalize('NFD')
      .replace(/[^\p{L}\p{N}\s_.-]/gu, '')
      .trim()
      .replace(/\s+/g, '-') || 'file';
  media.file = { stem: uniqueSlug(cleaned, taken), extension, size };
  media.mime_type = Object.hasOwn(MIME_TYPES, extension.toLowerCase()) ? MIME_TYPES[extension.toLowerCase()] : '';
  media.title ||= stem;
}

function checkUpload(upload: Upload | undefined): Upload {
  if (!upload) throw new Refusal(400, 'rest_upload_no_content_disposition', 'No Content-Disposition supplied.');
  if (upload.size === 0) throw new Refusal(400, 'rest_upload_no_data', 'No data supplied.');
  if (!upload.name) throw new Refusal(400, 'rest_upload_invalid_disposition', 'Content-Disposition needs a filename.');
  return upload;
}

export function addMedia(state: State, name: string): Row {
  const media = { id: state.posts.nextId, ...blankMedia(state) };
  describeFile(state, media, name, 0);
  settlePost(state, media, {});
  return state.posts.put(media);
}

export function sourceUrl({ file }: Row, home: string): string {
  return `${home}/wp-content/uploads/${file.stem}.${file.extension}`;
}

const kindOf = (row: Row): string => row.mime_type.split('/')[0];

/** A file needs only one of the wanted kinds or MIME types. A MIME type that the site does not accept is ignored. */
function typeFilter(spec: Spec): Filter {
  return {
    spec,
    keep(_value, { media_type: kinds = [], mime_type: given = [] }) {
      const types = Object.values(MIME_TYPES).filter((type) => given.includes(type));
      if (kinds.length + types.length === 0) return undefined;
      return (row) => kinds.includes(kindOf(row)) || types.includes(row.mime_type);
    },
  };
}

export function media(state: State): Collection {
  const base = postCollection(state, 'media', 'attachment');
  return {
    ...base,
    filters: {
      ...base.filters,
      ...parentFilters('post'),
      media_type: typeFilter({ listOf: choice('image', 'video', 'text', 'application', 'audio') }),
      mime_type: typeFilter(TEXTS),
    },
    fields: { ...base.fields, alt_text: 'string', caption: 'any', description: 'any', post: 'integer' },
    isPublic: (row) => (state.posts.get(row.post)?.status ?? 'publish') === 'publish',
    blank: () => blankMedia(state),
    write(row, input, before, call) {
      writeRichText(row, input, ['title', 'caption', 'description']);
      if (!before) {
        const { name, size } = checkUpload(call.upload);
        describeFile(state, row, name, size);
        if (!row.mime_type)
          throw new Refusal(500, 'rest_upload_sideload_error', 'Sorry, you are not allowed to upload this file type.');
      }
      settlePost(state, row, input);
    },
    unforced: 'refuse',
    view(row, call) {
      const shown = {
        ...omit(viewPost(row, call), ['file']),
        caption: richText(row.caption, paragraphs(row.caption), call),
        description: richText(row.description, paragraphs(row.description), call),
        media_type: kindOf(row) === 'image' ? 'image' : 'file',
        media_details: { filesize: row.file.size, sizes: {} },
        post: row.post || null,
        source_url: sourceUrl(row, call.home),
        missing_image_sizes: [],
      };
      return inContext(shown, call, EDIT_ONLY, [...EMBEDDED, ...MEDIA_FIELDS]);
    },
  };
}
