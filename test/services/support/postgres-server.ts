import { execFile, execFileSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const DEBIAN = '/usr/lib/postgresql';

export type PostgresServer = Awaited<ReturnType<typeof startPostgres>>;

/** A PostgreSQL of one's own, on loopback and in a temporary folder, for tests that stop it. */
export async function startPostgres() {
  const newest = existsSync(DEBIAN) && Math.max(...readdirSync(DEBIAN).map(Number));
  const folder = mkdtempSync(join(tmpdir(), 'storewire-postgres-'));
  // PostgreSQL refuses to run as root.
  const idOf = (flag: string) => Number(execFileSync('id', [flag, 'postgres']));
  const owner = process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
  if (owner) chownSync(folder, owner.uid, owner.gid);
  const run = (program: string, ...args: string[]) =>
    promisify(execFile)(newest ? `${DEBIAN}/${newest}/bin/${program}` : program, ['-D', 'data', ...args], {
      cwd: folder,
      ...owner,
    });
  // Below the range that the system hands out, so that nothing else is given the port while the server is stopped.
  const port = randomInt(20_000, 32_000);
  const start = () => run('pg_ctl', 'start', '--wait', '--log=log', '-o', `-h 127.0.0.1 -p ${port} -k ${folder}`);
  /** `immediate` is a crash. */
  const stop = (mode = 'fast') => run('pg_ctl', 'stop', '-m', mode);

  await run('initdb', '--username=storewire', '--auth=trust', '--encoding=UTF8', '--locale=C', '--no-sync');
  await start();
  return {
    port,
    start,
    stop,
    async dispose() {
      await stop('immediate').catch(() => {});
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
