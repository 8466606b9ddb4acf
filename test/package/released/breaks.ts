import { join } from 'node:path';
import ts from 'typescript';
import { compile, errorsIn, type Files } from '../../docs/examples.js';
import { root } from '../entries.js';
import { TypeComparison } from './compare-types.js';
import type { Release } from './release.js';

const FOLDER = 'test/package/released/unpacked';
const unpacked = (files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [join(FOLDER, file), text]));

/** A released example may expect an error for something that is allowed by now. */
const ALLOWED_BY_NOW = "Unused '@ts-expect-error'";

function exportsOf(program: ts.Program, file: string | undefined): Map<string, ts.Symbol> {
  const checker = program.getTypeChecker();
  const source = file && program.getSourceFile(join(root, file));
  const symbols = source ? checker.getExportsOfModule(checker.getSymbolAtLocation(source)!) : [];
  return new Map(symbols.map((symbol) => [symbol.name, symbol]));
}

function exportBreaks(program: ts.Program, release: Release, entries: Record<string, string>): string[] {
  const checker = program.getTypeChecker();
  const resolve = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const isType = (symbol: ts.Symbol) => (resolve(symbol).flags & ts.SymbolFlags.Type) !== 0;
  const isInterface = (symbol: ts.Symbol) =>
    (resolve(symbol).flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class)) !== 0;
  const isValue = (symbol: ts.Symbol) =>
    (resolve(symbol).flags & ts.SymbolFlags.Value) !== 0 && !symbol.declarations?.some(ts.isTypeOnlyExportDeclaration);

  const faults: string[] = [];
  const values: [string, ts.Type, ts.Type][] = [];
  const types: [string, ts.Type, ts.Type][] = [];
  for (const [entry, file] of Object.entries(release.entries)) {
    const current = exportsOf(program, entries[entry]);
    for (const [name, was] of exportsOf(program, join(FOLDER, file))) {
      const now = current.get(name);
      // Programs add to an interface with `declare module`, which an alias refuses.
      if (now && isInterface(was) && !isInterface(now)) faults.push(`${entry}: ${name} is no longer an interface`);
      for (const [kind, is, pairs, typeOf] of [
        ['value', isValue, values, checker.getTypeOfSymbol],
        ['type', isType, types, checker.getDeclaredTypeOfSymbol],
      ] as const) {
        if (!is(was)) continue;
        if (now && is(now)) pairs.push([name, typeOf(resolve(was)), typeOf(resolve(now))]);
        else faults.push(`${entry}: the ${kind} ${name} is gone`);
      }
    }
  }

  const named = types.filter(([, was]) => was.flags & ts.TypeFlags.StructuredType);
  const comparison = new TypeComparison(checker, new Map(named.map(([name, was]) => [was, name])));
  // Values first: their signatures show which way each type travels.
  for (const [name, was, now] of values) faults.push(...comparison.compare(was, now, 'read', name));
  for (const [name, was, now] of types) {
    const flows = comparison.flowsOf(was);
    for (const flow of flows.length > 0 ? flows : ['unknown' as const])
      faults.push(...comparison.compare(was, now, flow, name));
  }
  return faults;
}

/** What stops a program of that release from compiling against `entries`, which are files on disk or in `extra`. */
export function typeBreaks(release: Release, entries: Record<string, string>, extra: Files = {}): string[] {
  const imports = Object.keys(entries).map((entry) => `import '${entry}';`);
  const program = compile(
    { ...unpacked({ ...release.declarations, ...release.examples, 'entries.ts': imports.join('\n') }), ...extra },
    { paths: Object.fromEntries(Object.entries(entries).map(([entry, file]) => [entry, [join(root, file)]])) },
  );
  const exampleErrors = Object.keys(release.examples).flatMap((file) =>
    errorsIn(program, join(FOLDER, file))
      .filter((error) => !error.includes(ALLOWED_BY_NOW))
      .map((error) => `${file.replace(/\.md\.\d+\.ts$/, '.md')}, ${error}`),
  );
  return [...new Set([...exportBreaks(program, release, entries), ...exampleErrors])];
}
