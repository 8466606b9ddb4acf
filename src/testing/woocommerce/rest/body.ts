import { isRecord } from '../../../core/values.js';
import type { Call } from './collection.js';
import { Refusal } from './errors.js';
import { parsePhpQuery, toRow } from './php-query.js';

/** The fields and the file of a request: JSON, a form, or a bare upload. */
export async function readBody(request: Request): Promise<Pick<Call, 'body' | 'upload'>> {
  if (!request.body) return { body: {} };
  const type = request.headers.get('content-type') ?? '';
  const disposition = request.headers.get('content-disposition');
  if (disposition) {
    const name = /filename=(?:"([^"]*)"|([^;]*))/.exec(disposition)?.slice(1).join('') ?? '';
    return { body: {}, upload: { name, type, size: (await request.arrayBuffer()).byteLength } };
  }
  if (/^(?:multipart\/form-data|application\/x-www-form-urlencoded)/.test(type)) {
    const form = await request.formData();
    const file = form.get('file');
    const fields = [...form].filter((entry): entry is [string, string] => typeof entry[1] === 'string');
    return { body: toRow(parsePhpQuery(fields)), upload: typeof file === 'object' && file ? file : undefined };
  }
  const text = await request.text();
  if (!type.includes('json') || text === '') return { body: {} };
  try {
    const body: unknown = JSON.parse(text);
    return { body: isRecord(body) ? body : {} };
  } catch {
    throw new Refusal(400, 'rest_invalid_json', 'Invalid JSON body passed.');
  }
}
