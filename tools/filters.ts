import ts from 'typescript';

/** The filters that `where()` takes on a query's type, and none for any other type. */
export function filtersOf(query: ts.Type, checker: ts.TypeChecker): ts.Symbol[] {
  const where = query.getProperty('where');
  const value = where && checker.getTypeOfSymbol(where).getCallSignatures()[0]?.parameters[1];
  if (!value) return [];
  // The value is a `Filters[Key] & {}`.
  const type = checker.getTypeOfSymbol(value);
  const access = (type.isIntersection() ? type.types : [type]).find(({ flags }) => flags & ts.TypeFlags.IndexedAccess);
  return (access as ts.IndexedAccessType | undefined)?.objectType.getProperties() ?? [];
}
