import { ConfigError } from '../core/errors.js';
import { isRecord, show } from '../core/values.js';
import { checkBody } from './rest/writes.js';
import { mediaCreateSchema, type WpMediaInput } from './schemas/post.js';

/** A file for the media library, with what to say about it. */
export interface WpUploadInput extends WpMediaInput {
  /** The content. In Node, `await readFile(path)` gives it, or `await openAsBlob(path)` for a large file. */
  file: Blob | Uint8Array | ArrayBuffer;
  /** WordPress judges the type by its extension. Default: the name of a `File`. */
  filename?: string | undefined;
}

/**
 * A form, and not a bare body with a Content-Disposition header: a header holds only Latin-1, and WordPress cuts the
 * name in it at a semicolon. The form also carries the other fields, so that an upload is one write.
 */
export function toUpload(input: WpUploadInput): { form: FormData; fields: Record<string, unknown> } {
  if (!isRecord(input) || !('file' in input)) throw new ConfigError('media.upload() takes { file, filename }.');
  const { file, filename, ...given } = input;
  const form = new FormData();
  form.set('file', toBlob(file), checkFilename(filename ?? (file as Partial<File>).name));
  const fields = checkBody(mediaCreateSchema(), given, 'media.upload()');
  for (const [name, value] of Object.entries(fields)) append(form, name, value);
  return { form, fields };
}

function toBlob(file: unknown): Blob {
  if (!(file instanceof Blob || file instanceof ArrayBuffer || ArrayBuffer.isView(file))) {
    throw new ConfigError(
      'file must be a Blob, a Uint8Array or an ArrayBuffer with the content, not a path, a URL or a stream. Nothing was sent.',
    );
  }
  const blob = file instanceof Blob ? file : new Blob([file as BlobPart]);
  if (blob.size === 0) throw new ConfigError('The file is empty, which WordPress refuses. Nothing was sent.');
  return blob;
}

function checkFilename(name: unknown): string {
  if (typeof name !== 'string' || !/[^/\\]\.[a-z\d]+$/i.test(name) || /\p{Cc}/u.test(name)) {
    throw new ConfigError(
      `filename must be one line with an extension, such as mug.png, but is ${show(name)}. Nothing was sent.`,
    );
  }
  // A form writes a quote as %22, of which WordPress would keep the digits.
  return name.replace(/^.*[/\\]/, '').replaceAll('"', '');
}

/** Nested values take PHP's `name[key]`. */
function append(form: FormData, name: string, value: unknown): void {
  if (value === undefined || value === null) return;
  if (typeof value !== 'object') form.set(name, String(value));
  else for (const [key, item] of Object.entries(value)) append(form, `${name}[${key}]`, item);
}
