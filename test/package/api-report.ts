// Compares the built declarations with api-report.md (npm run check:api), or rewrites it (npm run update:api).

import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { toReport } from './api-layout.js';
import { faultsIn } from './api-rules.js';
import { entries, root } from './entries.js';

const checkedIn = join(root, 'test/package/api-report.md');

/** One module with a namespace for each entry point, so that a type which several of them share is listed once. */
function allEntries(): string {
  return Object.entries(entries)
    .map(([entry, types]) => {
      const name = entry.replace('/', '_');
      const file = join(root, types);
      if (!existsSync(file)) throw new Error(`${file} is missing. Run: npm run build`);
      return `import * as ${name} from ${JSON.stringify(file.replace(/\.d\.ts$/, '.js'))};\nexport { ${name} };\n`;
    })
    .join('');
}

function extract(folder: string): string {
  const entry = join(folder, 'all.d.ts');
  writeFileSync(entry, allEntries());
  const compilerOptions = { target: 'ES2023', module: 'Preserve', strict: true, skipLibCheck: true, types: ['node'] };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(root, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      apiReport: {
        enabled: true,
        reportFileName: 'storewire',
        reportFolder: folder,
        reportTempFolder: folder,
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } } },
    },
  });
  const { errorCount } = Extractor.invoke(config, {
    localBuild: true,
    messageCallback(message) {
      message.handled = message.logLevel !== ExtractorLogLevel.Error;
    },
  });
  if (errorCount > 0) throw new Error('The declarations could not be read.');
  const [, code] = /```ts\n(.*)```/s.exec(readFileSync(join(folder, 'storewire.api.md'), 'utf8'))!;
  // Its notes on release tags and missing doc comments would double the length.
  return code!.replace(/^ *\/\/ .*\n/gm, '').trim();
}

const folder = mkdtempSync(join(tmpdir(), 'storewire-api-'));
let declarations: string;
try {
  declarations = extract(folder);
} finally {
  rmSync(folder, { recursive: true });
}

const report = toReport(declarations);
const faults = faultsIn(declarations);
if (process.argv.includes('--write')) writeFileSync(checkedIn, report);
else if (!existsSync(checkedIn) || readFileSync(checkedIn, 'utf8') !== report) {
  faults.push('The public API has changed. Run npm run update:api, and review the diff of test/package/api-report.md.');
}
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
else console.log('test/package/api-report.md is up to date.');
