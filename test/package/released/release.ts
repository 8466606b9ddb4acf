import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Files } from '../../docs/examples.js';
import { root } from '../entries.js';

/** What a release promised. Each is one file in fixtures/, which `zcat` shows and nobody edits. */
export interface Release {
  version: string;
  /** Each entry point's file among the declarations. */
  entries: Record<string, string>;
  declarations: Files;
  examples: Files;
  usages: string[];
}

const folder = join(root, 'test/package/released/fixtures');

export function readReleases(): Release[] {
  return readdirSync(folder).map((file) => JSON.parse(gunzipSync(readFileSync(join(folder, file))).toString()));
}

/** Fails if that version has been recorded. */
export function writeRelease(release: Release): void {
  const packed = gzipSync(JSON.stringify(release, null, 1), { level: 9 });
  writeFileSync(join(folder, `${release.version}.json.gz`), packed, { flag: 'wx' });
}
