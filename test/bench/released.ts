import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../package/entries.js';

/** Release 0.1.0. */
const COMMIT = 'cf54a4b';

/** The release's `dist` folder: that of STOREWIRE_RELEASED_DIST, or one that is built from the history for this run. */
export function releasedDist(): string {
  if (process.env.STOREWIRE_RELEASED_DIST) return process.env.STOREWIRE_RELEASED_DIST;
  const folder = mkdtempSync(join(tmpdir(), 'storewire-released-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const archive = join(folder, 'source.tar');
  execFileSync('git', ['archive', `--output=${archive}`, COMMIT], { cwd: root });
  execFileSync('tar', ['-xf', archive], { cwd: folder });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  execFileSync('npm', ['run', 'build'], { cwd: folder, stdio: 'ignore' });
  return join(folder, 'dist');
}
