import { ConfigError } from '../../core/errors.js';
import { messageOf, show } from '../../core/values.js';

const TOKEN = /"(?:[^"\\]|\\.)*"(\s*:)?|[{}]/g;

/** Parses a settings file. The runtime's own message quotes the text, which may hold a secret, so it is never shown. */
export function parseJsonFile(file: string, text: string): unknown {
  if (text.trim() === '') throw new ConfigError(`${file} is empty. Remove it, or give it some connections.`);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new ConfigError(`${file} is not valid JSON: ${locateFault(text)}.`);
  }
  refuseRepeatedKeys(file, text);
  return value;
}

function locateFault(text: string): string {
  const lines = text.split('\n');
  const index = lines.findIndex((_, last) => !isUnfinished(`${lines.slice(0, last + 1).join('\n')}\n`));
  if (index === -1) return 'it ends too early. A closing brace may be missing';
  const upToFault = lines.slice(0, index + 1).join('\n');
  const marks = upToFault.replace(/"(?:[^"\\\n]|\\.)*"/g, '""');
  let cause = 'Look for a missing comma or quote there, or on the line before';
  if (/\/[/*]|#/.test(marks)) cause = 'JSON has no comments';
  else if (marks.includes('```')) cause = 'Remove the ``` lines that were copied along';
  else if (/,\s*[}\]]/.test(marks)) cause = 'Remove the comma before the closing brace';
  else if (/['“”„‘’]/.test(marks)) cause = 'Use straight double quotes';
  else if (/[^\S \t\n]|\p{Cf}/u.test(marks)) cause = 'It has a no-break space or an invisible character';
  return `see line ${index + 1}. ${cause}`;
}

/** Whether more text could still make this valid. */
function isUnfinished(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    const message = messageOf(error);
    return /^Unexpected end/.test(message) || Number(/JSON at position (\d+)/.exec(message)?.[1]) >= start.length;
  }
}

/** `JSON.parse` keeps the last, so a copied connection that was not renamed would replace its original. */
function refuseRepeatedKeys(file: string, text: string): void {
  const objects: Set<string>[] = [];
  for (const { 0: token, 1: colon, index } of text.matchAll(TOKEN)) {
    if (token === '{') objects.push(new Set());
    else if (token === '}') objects.pop();
    else if (colon) {
      const key: string = JSON.parse(token.slice(0, -colon.length));
      if (objects.at(-1)?.has(key)) {
        throw new ConfigError(`${file}, line ${text.slice(0, index).split('\n').length}: ${show(key)} is set twice.`);
      }
      objects.at(-1)?.add(key);
    }
  }
}
