import { StorewireError } from '../../core/errors.js';
import { checkClock } from './clock.js';
import { type Finding, failed, ok } from './finding.js';
import type { Probe } from './probe.js';
import { checkSite, checkTimeZone } from './site.js';

export async function* checkWordPress(probe: Probe): AsyncGenerator<Finding> {
  const { options } = probe.connection;
  const wp = await probe.client('wordpress', options);
  const index = yield* checkSite(probe);
  if (!index) return;
  const signsIn = options.username !== undefined;
  // Only a user who is signed in may ask for the edit context.
  const posts = signsIn ? wp.posts().where('context', 'edit') : wp.posts();
  const result = await probe.attempt((call) => posts.select('id').first(call));
  if (result instanceof StorewireError) yield failed('auth', result.message);
  else yield ok('auth', signsIn ? 'The application password works.' : 'None is set, so only public content is read.');
  yield checkClock(probe.skewMs, false);
  yield checkTimeZone(index);
}
