import { copyFileSync, cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { attempt, createWorkspace, root, run } from './setup.js';

vi.setConfig({ testTimeout: 600_000, hookTimeout: 600_000 });

/** As docs/guides/queries.md states it. */
const OLDEST_TYPESCRIPT = 'typescript@5.4';

const workspace = createWorkspace();
let tarball: string;

beforeAll(async () => {
  await run('npm', ['pack', '--pack-destination', workspace], root);
  tarball = join(workspace, readdirSync(workspace)[0]!);
});

afterAll(() => rmSync(workspace, { recursive: true, force: true }));

test.each([
  ['zod', '3.25'],
  ['zod', '4.1'],
  ['valibot', '1'],
])("a user's schemas from %s %s compile and run", async (library, version) => {
  const project = join(workspace, `${library}-${version}`);
  cpSync(join(root, 'test/runtimes/schemas'), project, { recursive: true });
  copyFileSync(join(project, `${library}.ts`), join(project, 'library.ts'));
  await run('npm', ['install', '--prefer-offline', tarball, `${library}@${version}`, OLDEST_TYPESCRIPT], project);
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', types: [], skipLibCheck: true };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['program.ts'] }));

  for (const home of [project, root]) {
    const tsc = join(home, 'node_modules/typescript/bin/tsc');
    expect(await attempt(process.execPath, [tsc], project)).toMatchObject({ code: 0, out: '' });
  }
  expect(JSON.parse(await run(process.execPath, ['program.js'], project))).toEqual({
    code: 'A1',
    length: 3,
    written: 'abcd',
    count: 2,
    awaited: 2,
    badRow: expect.stringMatching(/^ResponseError: In orders 2, code is 5/),
    badReply: expect.stringMatching(/^ResponseError: .* count: .*expected number/i),
    badInput: expect.stringMatching(/^ConfigError: .*"note": .*expected string/i),
    asynchronous: expect.stringMatching(/cannot wait for an asynchronous schema|Async refinement/),
  });
});
