import { join } from 'node:path';
import ts from 'typescript';
import { filtersOf } from '../../tools/filters.js';
import { entries, root } from '../package/entries.js';

/** An export, or a member of a type that an export leads to. */
export interface PublicName {
  /** The first way to it, such as `Order.billing.email`. */
  path: string;
  symbol: ts.Symbol;
  /** What an editor shows for it. */
  comment: string;
  tags: ts.JSDocTagInfo[];
}

const isOurs = (node: ts.Node): boolean => !node.getSourceFile().fileName.includes('/node_modules/');
const isHidden = (node: ts.Declaration): boolean =>
  (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0 ||
  ts.getJSDocTags(node).some((tag) => tag.tagName.text === 'internal');

/** Every name that a user can reach from these files: exports, their members, and what those take and give. */
export function publicNames(
  program: ts.Program,
  files = Object.values(entries).map((file) => join(root, file)),
): PublicName[] {
  const checker = program.getTypeChecker();
  const names = new Map<ts.Symbol, PublicName>();
  const types = new Map<ts.Type, string>();

  function add(symbol: ts.Symbol, path: string): void {
    const comment = ts.displayPartsToString(symbol.getDocumentationComment(checker));
    if (!names.has(symbol)) names.set(symbol, { path, symbol, comment, tags: symbol.getJsDocTags(checker) });
  }

  function reach(type: ts.Type, path: string): void {
    if (!types.has(type)) types.set(type, path);
  }

  const exported = files.flatMap((file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!),
  );
  for (const alias of exported) {
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    add(symbol, alias.name);
    if (symbol.flags & ts.SymbolFlags.Type) reach(checker.getDeclaredTypeOfSymbol(symbol), alias.name);
    if (symbol.flags & ts.SymbolFlags.Value) reach(checker.getTypeOfSymbol(symbol), alias.name);
  }

  // The loop also visits what it adds, so the shortest path comes first.
  for (const [type, path] of types) {
    if (type.isUnion()) for (const member of type.types) reach(member, path);
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) continue;
    // A schema's type repeats its rows' fields, and `this` is a last type argument.
    if (type.getProperty('_zod')) continue;
    if (type.symbol?.declarations?.some((node) => !isOurs(node) && ts.isInterfaceDeclaration(node))) {
      for (const argument of checker.getTypeArguments(type as ts.TypeReference) ?? []) reach(argument, path);
      continue;
    }
    for (const { type: value } of checker.getIndexInfosOfType(type)) reach(value, path);
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      for (const parameter of signature.parameters) reach(checker.getTypeOfSymbol(parameter), `${path}()`);
      // `select()` and its like make new types without end.
      if (!signature.typeParameters) reach(signature.getReturnType(), `${path}()`);
    }
    // The keys of a `Record`, which some of ShopRenter's filters are, have no place for a comment.
    for (const filter of filtersOf(type, checker))
      if (filter.declarations) add(filter, `${path}.where(${filter.name})`);
    for (const member of type.getProperties()) {
      const isForeign = member.declarations?.every((node) => !isOurs(node) || isHidden(node));
      if (isForeign || /^(?:[#~]|__|prototype$)/.test(member.name)) continue;
      const value = checker.getTypeOfSymbol(member);
      // `password?: undefined` only keeps the members of a union apart.
      if (checker.getNonNullableType(value).flags & ts.TypeFlags.Never) continue;
      add(member, `${path}.${member.name}`);
      reach(value, `${path}.${member.name}`);
    }
  }
  return [...names.values()];
}
