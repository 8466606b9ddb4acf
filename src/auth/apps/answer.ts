import { notify } from '../../core/warnings.js';

/** The frame of an app's handlers: one method, a 500 that tells nothing when `act` throws, and no caching. */
export async function answer(
  request: Request,
  method: 'GET' | 'POST',
  onError: ((error: unknown) => void) | undefined,
  act: () => Promise<Response>,
): Promise<Response> {
  if (request.method !== method) return new Response(`Use ${method}.`, { status: 405, headers: { allow: method } });
  try {
    return keptPrivate(await act());
  } catch (error) {
    notify(onError ?? console.error, error);
    return keptPrivate(new Response('The app failed.', { status: 500 }));
  }
}

export function refusal(reason: string): Response {
  return new Response(`Refused: ${reason}.`, { status: 403 });
}

/** The URL is a credential, so by default it stays out of caches and of the Referer of whatever the page loads. */
function keptPrivate(response: Response): Response {
  // A copy, because the headers of a redirect or of a fetched reply cannot be changed.
  const copy = new Response(response.body, response);
  if (!copy.headers.has('cache-control')) copy.headers.set('cache-control', 'no-store');
  if (!copy.headers.has('referrer-policy')) copy.headers.set('referrer-policy', 'strict-origin');
  return copy;
}
