import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** Each entry point, as users import it, with the path of its built declarations. */
export const entries: Record<string, string> = Object.fromEntries(
  Object.entries<any>(manifest.exports)
    .filter(([, target]) => target.import)
    .map(([path, target]) => [`storewire${path.slice(1)}`, join(target.import.types)]),
);
