import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

test("ShopRenterScope names exactly the scopes of ShopRenter's resources", () => {
  const resources = JSON.parse(
    readFileSync(new URL('../../../shared/shoprenter/resources.json', import.meta.url), 'utf8'),
  );
  const documented = Object.values<any>(resources).flatMap(({ scopes }) => Object.values(scopes ?? {}));

  const file = fileURLToPath(new URL('../../src/shoprenter/app/scopes.ts', import.meta.url));
  const program = ts.createProgram([file], { noLib: true, types: [] });
  const scope = program.getTypeChecker().getTypeAtLocation(program.getSourceFile(file)!.statements.at(-1)!);
  expect(new Set((scope as any).types.map(({ value }) => value))).toEqual(new Set(documented));
});
