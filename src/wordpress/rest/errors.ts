import type { NotFoundError } from '../../core/errors.js';
import { htmlToText } from '../../core/html.js';
import { toId } from '../../core/schema/fields.js';
import { term } from '../../core/terms.js';
import { isRecord } from '../../core/values.js';
import type { ErrorDialect, Explanation, Refusal } from '../../http/types.js';
import { homeOf } from './site.js';

/** A client's own advice for an error code, which comes before the general one. */
export type Advice = (code: string, status: number, details: Record<string, unknown>) => string | undefined;

const NO_ROUTE = 'rest_no_route';

/** Refusals that come with 500, mostly for want of a status of their own, though nothing was saved. */
const FINAL =
  /^(?:duplicate_term_slug|missing_parent|empty_term_name|(?:empty|existing|invalid)_user_?(?:login|email|name)|user_\w+_too_long|rest_upload_(?:sideload|unknown)_error)$|rest_(?:cannot_delete|shipping_zone_not_created|review_failed_edit|comment_failed_edit)$/;

const hintForAuthorization =
  "WooCommerce keys with auth: 'oauth1' or 'query' leave that header free, as does Utb's auth: 'header'. Basic auth and application passwords need it themselves.";

/** The status that an error body gives itself, or 0. */
export function statedStatus({ data }: Record<string, unknown>): number {
  const status = toId(isRecord(data) ? data.status : undefined);
  return typeof status === 'number' ? status : 0;
}

/** Reads `{ code, message, data }`. */
export function explainError(body: unknown, status: number, advise?: Advice): Explanation | undefined {
  if (!isRecord(body) || typeof body.message !== 'string') return undefined;
  if (typeof body.code !== 'string' && typeof body.code !== 'number') return undefined;
  const code = String(body.code);
  const details = isRecord(body.data) ? body.data : {};
  // With a good status, only a status of its own tells an error from a plugin's `{ code, message }`.
  let meant = status < 400 ? statedStatus(body) : status;
  // WooCommerce gives some errors a bare status as their data, which WordPress overlooks.
  if (status === 500 && (body.data === 400 || body.data === 404)) meant = body.data;
  if (meant < 400) return undefined;
  const refusedParams = isRecord(details.params)
    ? Object.values(details.params).filter((reason) => typeof reason === 'string')
    : [];
  let kind: Explanation['kind'];
  // An update of a missing row is answered with 400.
  if (meant === 404 || (meant === 400 && /_invalid_id$/.test(code))) kind = 'not-found';
  else if (meant === 401 || meant === 403) kind = 'auth';
  return {
    code,
    message: htmlToText(
      [body.message.replace(/\.?$/, refusedParams.length > 0 ? '.' : '$&'), ...refusedParams].join(' '),
    ),
    details: body.data ?? undefined,
    hint: advise?.(code, meant, details) ?? adviseOnCode(code),
    kind,
    final: (status === 500 && meant < 500) || FINAL.test(code),
  };
}

function adviseOnCode(code: string): string | undefined {
  if (code === NO_ROUTE)
    return 'Check the path and the method, and that the plugin behind it is active and recent enough.';
  if (/_trash_not_supported$/.test(code)) return 'Pass { force: true } to delete it for good.';
  if (/_already_trashed$/.test(code)) return 'It is in the trash. Pass { force: true } to delete it for good.';
  return undefined;
}

function hintForPage({ request, status }: Refusal): string | undefined {
  if (['PUT', 'PATCH', 'DELETE'].includes(request.method) && [403, 405, 501].includes(status)) {
    return `Some hosts block ${request.method}: set ${term('methodOverride')} to true, to send it as a POST.`;
  }
  if (status === 401)
    return `The web server asks for a password of its own, as staging sites do. Exempt the API from it, or pass it as headers.Authorization. ${hintForAuthorization}`;
  if (status === 404 || status === 200) {
    return "The REST API is not at this address. Check url, and choose any structure but Plain under Settings > Permalinks; or set apiPath, such as '/index.php/wp-json'.";
  }
  return undefined;
}

function hintForRedirect(location: string): string | undefined {
  if (URL.canParse(location) && /^https?:\/\/.*\/(?:wp-json\/|index\.php$)/.test(location))
    return `Set url to ${homeOf('location', location)}.`;
  return "Set url to the site's address as Settings > General shows it, and check that no login or maintenance page guards the API.";
}

export function restErrors(advise?: Advice): ErrorDialect {
  return {
    explain: ({ body, status }) => explainError(body, status, advise),
    hintForPage,
    hintForRedirect,
    hintForAuthorization,
  };
}

/** A web server's 404 page has no code, and a gateway's JSON has a number. */
export function meansNoRow(error: NotFoundError): boolean {
  return error.code !== undefined && error.code !== NO_ROUTE && !/^\d+$/.test(error.code);
}
