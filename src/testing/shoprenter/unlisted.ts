/** The routes that are not lists of rows with ids. */
import { isRecord } from '../../core/values.js';
import type { Context } from './lists.js';
import { type Answer, Refusal } from './refusal.js';

type Handler = (context: Context, method: string, query: URLSearchParams, body: unknown) => Answer;

const files: Handler = ({ database }, method, query, body) => {
  const { type, filePath, attachment } = method === 'POST' && isRecord(body) ? body : Object.fromEntries(query);
  if (!type || !filePath) throw new Refusal(method === 'POST' ? 40003 : 40004, 'Give type and filePath.');
  const key = `${type}:${filePath}`;
  if (method === 'POST') {
    if (typeof attachment !== 'string' || /[^\w()./-]/.test(String(filePath)))
      throw new Refusal(40005, 'A file needs an attachment, and a path of plain characters.');
    database.files.set(key, attachment);
    return { status: 200, body: { filePath, type } };
  }
  if (!database.files.has(key)) throw new Refusal(40401, 'No such file.');
  if (method === 'GET') return { status: 200, body: { filePath, type, attachment: database.files.get(key) } };
  database.files.delete(key);
  return { status: 204 };
};

const hostOf = ({ linkRoot }: Context): string => new URL(linkRoot).host.replace('.api.', '.');

const domains: Handler = (context) => ({
  status: 200,
  body: { domain: [{ url: hostOf(context), primary: true, language: 'hu' }] },
});

const reloadUrl: Handler = (context, _method, _query, body) => {
  const order = isRecord(body) && isRecord(body.order) && context.database.find('orders', body.order.id);
  if (!order) throw new Refusal(40006, 'The data links to no order.');
  return { status: 200, body: { reloadOrderUrl: `https://${hostOf(context)}/reloadOrder/${order.innerId}` } };
};

/** By method and path. */
export const UNLISTED: Readonly<Record<string, Handler>> = {
  'GET files': files,
  'POST files': files,
  'DELETE files': files,
  'GET domains': domains,
  'POST reloadUrl': reloadUrl,
  'POST reloadOrderUrls': reloadUrl,
};
