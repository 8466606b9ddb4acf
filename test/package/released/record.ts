// Records the build as the release that package.json names: npm run record:release
import { allExamples, list, read } from '../../docs/examples.js';
import { entries, manifest } from '../entries.js';
import { writeRelease } from './release.js';
import { currentUsages } from './usages.js';

const withoutDocComments = (text: string): string => text.replace(/^ *\/\*\*.*?\*\/\n/gms, '');

writeRelease({
  version: manifest.version,
  entries,
  declarations: Object.fromEntries(list('dist', '.d.ts').map((file) => [file, withoutDocComments(read(file))])),
  examples: allExamples(),
  usages: currentUsages(),
});
console.log(`Recorded ${manifest.version}. Commit test/package/released/fixtures.`);
