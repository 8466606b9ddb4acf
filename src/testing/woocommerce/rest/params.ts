import type { Row, State } from '../state.js';
import { choice, readArgs, type Specs } from './args.js';
import { type Collection, isWordPress } from './collection.js';
import { notModelled } from './errors.js';

/** Read before a route's own code runs; `_` is the customary way past a cache. */
const GLOBAL = /^(?:oauth_\w+|consumer_key|consumer_secret|rest_route|_method|_fields|_locale|_)$/;

/** The query's arguments. One that `specs` do not name is an error, where a real shop would ignore it. */
export function readQuery(state: State, query: Row, specs: Specs, ignored: readonly string[] = []): Row {
  const unknown = Object.keys(query).find(
    (name) => !Object.hasOwn(specs, name) && !GLOBAL.test(name) && ![...ignored, ...state.ignoredParams].includes(name),
  );
  if (unknown === undefined) return readArgs(query, specs);
  throw notModelled(
    `the parameter ${JSON.stringify(unknown)} on this route`,
    "Check its spelling. If it is a plugin's, list it in the fake's ignoreParams option.",
  );
}

/** What every route of a collection accepts. */
export function shapingOf(collection: Collection): Specs {
  return {
    context: isWordPress(collection) ? choice('view', 'embed', 'edit') : choice('view', 'edit'),
    ...(isWordPress(collection) && { _embed: 'any' }),
    ...collection.shaping,
  };
}
