import ts from 'typescript';

/** What the public types may name. Users need not have the types of any other package, ky and the peers included. */
const ALLOWED_IMPORT = /^(?:zod(?:\/|$)|node:)/;

/** Each `any` and each foreign import in some declarations. */
export function faultsIn(declarations: string): string[] {
  const source = ts.createSourceFile('api.d.ts', declarations, ts.ScriptTarget.Latest);
  const faults = ts
    .preProcessFile(declarations)
    .importedFiles.filter(({ fileName }) => !ALLOWED_IMPORT.test(fileName))
    .map(({ fileName }) => `The public API uses the types of ${fileName}.`);

  function visit(node: ts.Node): void {
    if (node.kind === ts.SyntaxKind.AnyKeyword) {
      const { line } = source.getLineAndCharacterOfPosition(node.getStart(source));
      faults.push(`The public API has an any: ${declarations.split('\n')[line]!.trim()}`);
    }
    node.forEachChild(visit);
  }
  visit(source);
  return faults;
}
