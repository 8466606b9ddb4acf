import ts from 'typescript';

const block = (parts: string[], gap: string): string => `\`\`\`ts\n${parts.join(gap)}\n\`\`\``;

function nameOf(statement: ts.Statement): string | undefined {
  const named = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
  return (ts.getNameOfDeclaration(named as ts.Declaration) as ts.Identifier | undefined)?.text;
}

/** Sorts API Extractor's one list into the entry points, their exports, and the types behind those. */
export function toReport(declarations: string): string {
  const source = ts.createSourceFile('api.d.ts', declarations, ts.ScriptTarget.Latest, true);
  const statements = source.statements.filter(nameOf).map((node) => ({ name: nameOf(node)!, text: node.getText() }));
  const entries = statements.filter(({ name }) => /^storewire(?:_|$)/.test(name));
  const membersOf = (text: string): string[] =>
    [...text.matchAll(/^ {8}(\w+(?: as \w+)?)/gm)].map((match) => match[1]!);
  const exported = new Set(entries.flatMap(({ text }) => membersOf(text).map((member) => member.split(' ')[0])));
  const textsOf = (isExported: boolean): string[] =>
    statements
      .filter((statement) => !entries.includes(statement) && exported.has(statement.name) === isExported)
      .map(({ text }) => text);

  return `${[
    '# The public API',
    'Written by `npm run update:api`, with API Extractor. A suffix such as `_2` tells two types of one name apart.',
    ...entries.flatMap(({ name, text }) => [`## ${name.replace('_', '/')}`, block(membersOf(text).sort(), '\n')]),
    '## Exported declarations',
    block(textsOf(true), '\n\n'),
    '## Declarations that those refer to',
    'Users cannot import these, but they shape the exports: the fields of a DTO are those of its schema.',
    block(textsOf(false), '\n\n'),
  ].join('\n\n')}\n`;
}
