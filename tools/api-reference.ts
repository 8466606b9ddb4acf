/** Writes the API reference to api-reference/, and fails on any of TypeDoc's warnings. */
import { readFileSync } from 'node:fs';
import { Application, type Context, Converter, type DeclarationReflection, PackageJsonReader } from 'typedoc';
import ts from 'typescript';
import { filtersOf } from './filters.js';

const manifest: { exports: object } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.keys(manifest.exports)
  .filter((path) => path !== './package.json')
  .map((path) => ({ displayName: `storewire${path.slice(1)}`, file: `src${path.slice(1)}/index.ts` }));

/** TypeDoc would show these aliases as their formula. The tag lists their members, and in the source would clutter hovers. */
const COMPUTED_ALIAS = /\*\/(?=\nexport type \w+ = (?:\w+\.)?(?:RowOf|Infer|Named|PartOf|InputOf|Query)<.*>;)/g;

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
const host = ts.createCompilerHost(options);
host.readFile = (file) => ts.sys.readFile(file)?.replace(COMPUTED_ALIAS, '\n@interface */');
const program = ts.createProgram(fileNames, options, host);

const app = await Application.bootstrap(
  {
    name: 'storewire',
    readme: 'none',
    disableSources: true,
    excludeExternals: true,
    excludeInternal: true,
    excludeProtected: true,
    // Types that only serve to build others stay out of the entry points on purpose.
    validation: { notExported: false },
  },
  [new PackageJsonReader()],
);

/** A query's page opens with its filters, which the signature of `where()` does not explain. */
app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context: Context, page: DeclarationReflection) => {
  const { checker } = context;
  const symbol = context.getSymbolFromReflection(page);
  if (!symbol || !(symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias))) return;
  const rows = filtersOf(checker.getDeclaredTypeOfSymbol(symbol), checker).map((filter) => {
    const type = checker.typeToString(checker.getTypeOfSymbol(filter));
    const comment = ts.displayPartsToString(filter.getDocumentationComment(checker));
    const cells = [`\`${filter.name}\``, `\`${type}\``, comment];
    return cells.map((cell) => cell.replaceAll('|', '\\|').replace(/\s+/g, ' ')).join(' | ');
  });
  const table = ['\n\nFilter of `where()` | Value | Meaning', '--- | --- | ---', ...rows.sort()].join('\n');
  if (rows.length > 0) page.comment?.summary.push({ kind: 'text', text: table });
});

const project = app.converter.convert(
  entries.map(({ displayName, file }) => ({
    displayName,
    program,
    sourceFile: program.getSourceFile(file) as ts.SourceFile,
  })),
);
app.validate(project);
await app.generateDocs(project, 'api-reference');
if (app.logger.hasErrors() || app.logger.hasWarnings()) process.exitCode = 1;
