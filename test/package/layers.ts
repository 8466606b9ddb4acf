import { posix } from 'node:path';
import ts from 'typescript';

/** The row of each folder in the Layers table of docs/contributing/architecture.md. */
export function layersIn(page: string): Map<string, number> {
  const rows = /^## Layers\n(.*?)^## /ms.exec(page)![1]!.match(/^\| `[^|]+/gm)!;
  return new Map(rows.flatMap((row, index) => [...row.matchAll(/`([\w-]+)`/g)].map((match) => [match[1]!, index])));
}

/** The imports of a file, types included, that reach a folder which is not above its own. `file` is like `src/a/b.ts`. */
export function layerFaults(file: string, text: string, layers: Map<string, number>): string[] {
  if (file === 'src/index.ts') return [];
  const folderOf = (path: string) => path.split('/')[1]!;
  const own = layers.get(folderOf(file));
  if (own === undefined) return [`${file}: its folder is not in the Layers table of docs/contributing/architecture.md`];

  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName }) => {
    if (/^storewire(?:\/\w+)?$/.test(fileName)) return `${file} imports the package by its own name`;
    if (!fileName.startsWith('.')) return [];
    const target = folderOf(posix.join(posix.dirname(file), fileName));
    const isAllowed = target === folderOf(file) || (layers.get(target) ?? Number.POSITIVE_INFINITY) < own;
    return isAllowed ? [] : `${file} imports ${fileName}, which is not in a layer above it`;
  });
}
