import ts from 'typescript';
import { MADE_BY_THE_LIBRARY } from './accepted.js';

/**
 * Which way values of a type travel. What users `read` may not widen, and what they `give` may not narrow. Where that
 * is `unknown`, members must only stay.
 */
export type Flow = 'read' | 'give' | 'unknown';
const REVERSED = { read: 'give', give: 'read', unknown: 'unknown' } as const;

const isOptional = (member: ts.Symbol): boolean => (member.flags & ts.SymbolFlags.Optional) !== 0;
const isGeneric = (type: ts.Type): boolean => (type.flags & ts.TypeFlags.Instantiable) !== 0;
const partsOf = (type: ts.Type): ts.Type[] => (type.isIntersection() ? type.types : [type]);
const isObject = (type: ts.Type): boolean => partsOf(type).every(({ flags }) => flags & ts.TypeFlags.Object);
const isForeign = (type: ts.Type): boolean =>
  type.symbol?.declarations?.some(
    (node) => !ts.isMappedTypeNode(node) && node.getSourceFile().fileName.includes('/node_modules/'),
  ) ?? false;
const isHidden = ({ valueDeclaration: node, name }: ts.Symbol): boolean =>
  name.startsWith('#') ||
  (!!node && (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0);
/** A symbol key's name ends in an id that differs between the two copies. */
const nameOf = (member: ts.Symbol): string => member.name.replace(/^__@(\w+)@\d+$/, '[$1]');

/** Alternatives and overloads mostly keep their order, so the search for a counterpart starts at the same place. */
const startingAt = <Item>(index: number, items: readonly Item[]): Item[] => [
  ...items.slice(index),
  ...items.slice(0, index),
];

/** No faults if any candidate fits, and otherwise those of the first. Undefined without candidates. */
function firstFit<Candidate>(
  candidates: readonly Candidate[],
  faultsOf: (candidate: Candidate) => string[],
): string[] | undefined {
  let first: string[] | undefined;
  for (const candidate of candidates) {
    const faults = faultsOf(candidate);
    if (faults.length === 0) return faults;
    first ??= faults;
  }
  return first;
}

/** Sorted by how few members either has that the other lacks. */
function likeliestFirst(candidates: ts.Type[], type: ts.Type): ts.Type[] {
  const lacking = (a: ts.Type, b: ts.Type) => a.getProperties().filter(({ name }) => !b.getProperty(name)).length;
  const distance = (other: ts.Type) => lacking(type, other) + lacking(other, type);
  return candidates.length < 2 ? candidates : candidates.toSorted((a, b) => distance(a) - distance(b));
}

/**
 * Compares released types with today's, member by member, and leaves the ends to the compiler's assignability. That
 * alone would miss a lost option, let methods' parameters narrow, and refuse every class with a private field.
 */
export class TypeComparison {
  readonly #checker: ts.TypeChecker;
  readonly #names: Map<ts.Type, string>;
  readonly #results = new Map<ts.Type, { now: ts.Type; flow: Flow; faults: string[] }[]>();
  readonly #flows = new Map<ts.Type, Set<Flow>>();
  /** The objects whose members are being compared, outermost first. */
  readonly #owners: ts.Type[] = [];

  /** `names` holds the released types that faults are reported under. */
  constructor(checker: ts.TypeChecker, names: Map<ts.Type, string>) {
    this.#checker = checker;
    this.#names = names;
  }

  /** The ways in which the comparisons so far have seen a released type travel. */
  flowsOf(type: ts.Type): Flow[] {
    return [...(this.#flows.get(type) ?? [])];
  }

  compare(was: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    if (was === now) return [];
    if (flow === 'give' && this.#isMadeByTheLibrary(was)) return this.compare(was, now, 'read', path);
    // A callback such as that of `when` hands back the query that it was given.
    if (flow === 'give' && this.#owners.includes(was)) return [];

    this.#flows.set(was, new Set([...this.flowsOf(was), flow]));
    const run = () => [...new Set(this.#alternatives(was, now, flow, this.#names.get(was) ?? path))];
    if (!isObject(was)) return run();

    const results = this.#results.get(was) ?? [];
    const known = results.find((result) => result.now === now && result.flow === flow);
    if (known) return known.faults;
    // Noted first, so that a type which contains itself comes to an end.
    const result = { now, flow, faults: [] as string[] };
    this.#results.set(was, [...results, result]);
    result.faults = run();
    return result.faults;
  }

  /** Each alternative that can be sent needs one that receives it. */
  #alternatives(was: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    // The value of `where(key, value)` is `Filters[Key]`, whose constraint would blur the filters into one.
    const [wasTable, nowTable] = [was, now].map(
      (type) => partsOf(type).find((part) => part.flags & ts.TypeFlags.IndexedAccess) as ts.IndexedAccessType,
    );
    if (wasTable && nowTable) return this.compare(wasTable.objectType, nowTable.objectType, flow, path);

    const [before, after] = [this.#constraintOf(was), this.#constraintOf(now)];
    if (!before || !after) return [];
    const [sent, receiver] = flow === 'read' ? [after, before] : [before, after];
    const split = (type: ts.Type) => (type.isUnion() ? type.types : [type]);
    return split(sent).flatMap((one, index) => {
      const candidates = startingAt(index, split(receiver));
      const faults = firstFit(isObject(one) ? likeliestFirst(candidates.filter(isObject), one) : [], (other) => {
        const [a, b] = flow === 'read' ? [other, one] : [one, other];
        return a === was && b === now ? this.#objects(a, b, flow, path) : this.compare(a, b, flow, path);
      });
      return faults ?? this.#assignable(one, receiver, flow, path);
    });
  }

  /** Undefined for a type that only a call decides. */
  #constraintOf(type: ts.Type): ts.Type | undefined {
    const parts = type.isUnionOrIntersection() ? type.types.flatMap(partsOf) : [type];
    return parts.some(isGeneric) ? this.#checker.getBaseConstraintOfType(type) : type;
  }

  #assignable(sent: ts.Type, receiver: ts.Type, flow: Flow, path: string): string[] {
    if (flow === 'unknown' || this.#checker.isTypeAssignableTo(sent, receiver)) return [];
    return [`${path}: ${flow === 'read' ? 'may now be' : 'no longer takes'} ${this.#checker.typeToString(sent)}`];
  }

  #objects(was: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    const checker = this.#checker;
    const [sent, receiver] = flow === 'read' ? [now, was] : [was, now];
    const [wasOutput, nowOutput] = [was, now].map((type) => this.#schemaOutputOf(type));
    if (wasOutput && nowOutput) return this.compare(wasOutput, nowOutput, flow, `${path}<output>`);

    if (checker.isArrayType(was) && checker.isArrayType(now)) {
      const frozen = sent.symbol.name === 'ReadonlyArray' && receiver.symbol.name === 'Array';
      if (frozen) return this.#assignable(sent, receiver, flow, path);
      return this.compare(was.getNumberIndexType()!, now.getNumberIndexType()!, flow, `${path}[]`);
    }
    const [wasTarget, nowTarget] = [was, now].map((type) => (type as ts.TypeReference).target);
    if (wasTarget && wasTarget === nowTarget && (isForeign(was) || checker.isTupleType(was))) {
      const [before, after] = [was, now].map((type) => checker.getTypeArguments(type as ts.TypeReference));
      return (wasTarget.typeParameters ?? []).flatMap((_, index) =>
        this.compare(before![index]!, after![index]!, flow, path),
      );
    }
    if (isForeign(was) || checker.isArrayLikeType(was)) return this.#assignable(sent, receiver, flow, path);

    if (flow === 'read' && was.getCallSignatures().length === 0 && this.#hasMethods(was)) this.#owners.push(was);
    const faults = [...this.#members(was, now, flow, path), ...this.#signatures(was, now, flow, path)];
    if (this.#owners.at(-1) === was) this.#owners.pop();
    return faults;
  }

  #isMadeByTheLibrary(type: ts.Type): boolean {
    return type.getProperties().some(isHidden) || MADE_BY_THE_LIBRARY.includes(this.#names.get(type) ?? '');
  }

  #hasMethods(type: ts.Type): boolean {
    return type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method);
  }

  /** What a Standard Schema, such as zod's, parses to. */
  #schemaOutputOf(type: ts.Type): ts.Type | undefined {
    return ['~standard', 'types', 'output'].reduce<ts.Type | undefined>((owner, name) => {
      const member = owner?.getNonNullableType().getProperty(name);
      return member && this.#checker.getTypeOfSymbol(member);
    }, type);
  }

  #members(was: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    const typeOf = (member: ts.Symbol) => this.#checker.getTypeOfSymbol(member);
    const [before, after] = [was, now].map(
      (type) =>
        new Map(
          type
            .getProperties()
            .filter((each) => !isHidden(each) && each.name !== 'prototype')
            .map((each) => [nameOf(each), each]),
        ),
    );
    const faults = [...before!].flatMap(([name, member]) => {
      const kept = after!.get(name);
      return kept ? this.compare(typeOf(member), typeOf(kept), flow, `${path}.${name}`) : [`${path}.${name}: is gone`];
    });
    for (const [name, member] of flow === 'give' ? after! : []) {
      const old = before!.get(name);
      if (!isOptional(member) && (!old || isOptional(old))) faults.push(`${path}.${name}: is now required`);
    }
    const [wasValue, nowValue] = [was.getStringIndexType(), now.getStringIndexType()];
    if (wasValue)
      faults.push(...(nowValue ? this.compare(wasValue, nowValue, flow, `${path}[key]`) : [`${path}[key]: is gone`]));
    return faults;
  }

  /** Each released overload needs one that can stand in for it. */
  #signatures(was: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    return [ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) => {
      const [before, after] = [was, now].map((type) => this.#checker.getSignaturesOfType(type, kind));
      return before!.flatMap(
        (old, index) =>
          firstFit(startingAt(index, after!), (each) => this.#signature(old, each, flow, path)) ?? [
            `${path}: cannot be called`,
          ],
      );
    });
  }

  #signature(was: ts.Signature, now: ts.Signature, flow: Flow, path: string): string[] {
    const required = ({ parameters }: ts.Signature) =>
      parameters.filter(
        ({ valueDeclaration: node }) =>
          node && ts.isParameter(node) && !node.dotDotDotToken && !this.#checker.isOptionalParameter(node),
      ).length;
    const takesRest = now.declaration !== undefined && ts.hasRestParameter(now.declaration);
    const faults = was.parameters.flatMap(({ name }, index) => {
      if (index >= now.parameters.length && !takesRest) return [`${path}(${name}): is gone`];
      const [before, after] = [was, now].map((each) => each.getTypeParameterAtPosition(index));
      return this.compare(before!, after!, REVERSED[flow], `${path}(${name})`);
    });
    if (flow === 'read' && required(now) > required(was)) faults.push(`${path}: needs more arguments`);

    const result = was.getReturnType();
    // A generic method such as `extend` gives a new type at each step, without end. The examples cover those.
    const isEndless =
      was.typeParameters &&
      !ts.isFunctionDeclaration(was.getDeclaration()) &&
      this.#hasMethods(result) &&
      !isForeign(result);
    if (isEndless || result.flags & ts.TypeFlags.Void) return faults;
    return [...faults, ...this.compare(result, now.getReturnType(), flow, `${path}()`)];
  }
}
