import { readdirSync, readFileSync } from 'node:fs';

/** The recordings of invented data, by their path in `../shared/woocommerce`. test/conformance/copy.test.ts writes it. */
export const COPY = new URL('fixtures/invented.json', import.meta.url);
const SHARED = new URL('../../../shared/woocommerce/', import.meta.url);

function readShared(): Record<string, unknown> {
  const folders = ['replies/errors', 'replies/woo', 'replies/wp', 'schemas'];
  const paths = folders.flatMap((folder) =>
    readdirSync(new URL(folder, SHARED))
      .sort()
      .map((file) => `${folder}/${file}`),
  );
  return Object.fromEntries(
    [...paths, 'oauth1.json', 'webhooks.json'].map((path) => [
      path,
      JSON.parse(readFileSync(new URL(path, SHARED), 'utf8')),
    ]),
  );
}

/** `npm test` runs this folder's tests on the copy, and `npm run test:conformance` on all recordings. */
export const recordings: Record<string, unknown> =
  process.env.RECORDINGS === 'all' ? readShared() : JSON.parse(readFileSync(COPY, 'utf8'));

export function load(path: string): any {
  if (!(path in recordings)) throw new Error(`There is no recording ${path}.`);
  return structuredClone(recordings[path]);
}

/** Without `.json`. */
export const namesIn = (folder: string): string[] =>
  Object.keys(recordings)
    .filter((path) => path.startsWith(`${folder}/`))
    .map((path) => path.slice(folder.length + 1, -'.json'.length));
