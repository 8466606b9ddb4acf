/**
 * Writes the package's declarations. TypeScript drops a field's comment when it spells out an inferred type, if the
 * field came through a mapped type or from another file. Most of our rows and inputs do, so the comments are put back.
 */
import { dirname } from 'node:path';
import ts from 'typescript';

/** The declarations of the project at `configFile`, by absolute path. */
export function emitDeclarations(configFile: string): Map<string, string> {
  const { config } = ts.readConfigFile(configFile, ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, dirname(configFile));
  const program = ts.createProgram(fileNames, options);
  const texts = new Map<string, string>();
  const { diagnostics } = program.emit(undefined, (file, text) => texts.set(file, text), undefined, true, {
    afterDeclarations: [() => (file) => restoreComments(file as ts.SourceFile, program.getTypeChecker())],
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  return texts;
}

function restoreComments(file: ts.SourceFile, checker: ts.TypeChecker): ts.SourceFile {
  const withMembers = (type: ts.Type): ts.Type[] =>
    type.isUnionOrIntersection() ? [...type.types.flatMap(withMembers), type] : [type];

  /** `node` spells out one of `given`, or a member of one. */
  function visit(node: ts.TypeNode | undefined, given: readonly (ts.Type | undefined)[]): void {
    if (!node) return;
    const types = given.flatMap((type) => (type ? withMembers(type) : []));
    if (ts.isTypeLiteralNode(node)) visitObject(node, types);
    else if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node))
      for (const one of node.types) visit(one, given);
    else if (ts.isParenthesizedTypeNode(node) || ts.isTypeOperatorNode(node)) visit(node.type, given);
    else if (ts.isArrayTypeNode(node))
      visit(
        node.elementType,
        types.map((type) => type.getNumberIndexType()),
      );
    else if (ts.isFunctionTypeNode(node)) visit(node.type, types.map(returnTypeOf));
    else if (ts.isTupleTypeNode(node)) visitArguments(node.elements, types);
    else if (ts.isTypeReferenceNode(node) || ts.isImportTypeNode(node)) visitArguments(node.typeArguments, types);
  }

  function visitArguments(nodes: readonly ts.TypeNode[] = [], types: ts.Type[]): void {
    const lists = types.flatMap((type) => [
      type.aliasTypeArguments,
      (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference
        ? checker.getTypeArguments(type as ts.TypeReference)
        : undefined,
    ]);
    for (const [index, node] of nodes.entries())
      visit(
        node,
        lists.map((list) => list?.[index]),
      );
  }

  function visitObject(node: ts.TypeLiteralNode, types: ts.Type[]): void {
    const fields = node.members.filter(ts.isPropertySignature);
    const nameOf = (field: ts.PropertySignature): string => (field.name as ts.Identifier).text ?? '';
    const fitting = types.filter((type) => fields.every((field) => type.getProperty(nameOf(field))));
    const type = fitting.find((one) => one.getProperties().length === fields.length) ?? fitting[0];
    for (const field of fields) {
      const symbol = type?.getProperty(nameOf(field));
      if (!symbol) continue;
      copyComment(symbol, field);
      visit(field.type, [checker.getTypeOfSymbol(symbol)]);
    }
  }

  for (const statement of file.statements) {
    if (ts.isVariableStatement(statement))
      for (const variable of statement.declarationList.declarations) {
        const source = ts.getParseTreeNode(variable, ts.isVariableDeclaration);
        if (source && !source.type) visit(variable.type, [checker.getTypeAtLocation(source)]);
      }
    if (ts.isFunctionDeclaration(statement)) {
      const source = ts.getParseTreeNode(statement, ts.isFunctionDeclaration);
      if (source && !source.type) visit(statement.type, [returnTypeOf(checker.getTypeAtLocation(source))]);
    }
  }
  return file;
}

const returnTypeOf = (type: ts.Type): ts.Type | undefined => type.getCallSignatures()[0]?.getReturnType();

function copyComment(from: ts.Symbol, to: ts.Node): void {
  const comment = from.declarations?.flatMap((node) => ts.getJSDocCommentsAndTags(node)).find(ts.isJSDoc);
  if (!comment) return;
  const text = comment.getText().slice('/*'.length, -'*/'.length).replace(/\n +/g, '\n ');
  ts.setEmitFlags(to, ts.EmitFlags.NoLeadingComments);
  ts.setSyntheticLeadingComments(to, [
    { kind: ts.SyntaxKind.MultiLineCommentTrivia, text, hasTrailingNewLine: true, pos: -1, end: -1 },
  ]);
}
