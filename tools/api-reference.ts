/** Writes the API reference to api-reference/, and fails on any of TypeDoc's warnings. */
import { readFileSync } from 'node:fs';
import { Application, PackageJsonReader } from 'typedoc';
import ts from 'typescript';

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
