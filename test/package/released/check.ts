// Holds the build to every recorded release: npm run check:released. With --source, src stands in for the build.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { entries, root } from '../entries.js';
import { ACCEPTED } from './accepted.js';
import { typeBreaks } from './breaks.js';
import { readReleases } from './release.js';
import { currentUsages, lostUsages } from './usages.js';

const sourceOf = (entry: string): string => join(entry.replace('storewire', 'src'), 'index.ts');
const current = process.argv.includes('--source')
  ? Object.fromEntries(Object.keys(entries).map((entry) => [entry, sourceOf(entry)]))
  : entries;
if (!existsSync(join(root, current.storewire!))) throw new Error('There is no build. Run: npm run build');

const releases = readReleases();
if (releases.length === 0) throw new Error('No release is recorded.');
for (const release of releases) {
  const faults = [...typeBreaks(release, current), ...lostUsages(release.usages, currentUsages())].filter(
    (fault) => !ACCEPTED.some((accepted) => accepted.fault.test(fault)),
  );
  if (faults.length === 0)
    console.log(`Programs written against ${release.version} still compile, and its flags exist.`);
  else {
    console.error([`Programs written against ${release.version} would break:`, ...faults].join('\n  '));
    process.exitCode = 1;
  }
}
