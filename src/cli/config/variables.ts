import { parse } from 'dotenv';
import { ConfigError } from '../../core/errors.js';
import type { Context } from '../context.js';
import { damageOf, readSettingsFile } from './text-file.js';

/** Gives a variable's value. A blank one counts as unset. */
export type Variables = (name: string) => string | undefined;

/** Narrower than shells allow, so that a secret given in place of a name is refused and never quoted. */
export const VARIABLE_NAME = /^[A-Z_][A-Z\d_]*$/;

/** The environment and the `.env` file. The environment wins, unless a flag named the file. */
export function loadVariables({ host, globals }: Context): Variables {
  const text = readSettingsFile(host.cwd, globals.dotenv, '.env') ?? '';
  const fromFile = readDotenv(globals.dotenv ?? '.env', text);
  const fromEnvironment: Variables = (name) => unlessBlank(host.env[name]);
  const [first, second] = globals.dotenv ? [fromFile, fromEnvironment] : [fromEnvironment, fromFile];
  return (name) => first(name) ?? second(name);
}

function unlessBlank(value: string | undefined): string | undefined {
  return value?.trim() ? value : undefined;
}

/**
 * dotenv skips a line that it cannot read and cuts some values short, both in silence. Other programs share the file,
 * so only the lines of variables that are asked for are checked. Messages give a line's number, never its text.
 */
function readDotenv(file: string, text: string): Variables {
  const lines = text.split('\n');
  const values = parse(text);
  return (name) => {
    const refuse = (index: number, problem: string): never => {
      throw new ConfigError(`${file}, line ${index + 1}: ${name} ${problem}.`);
    };
    const assignment = new RegExp(`^\\s*(?:export\\s+)?${name}(?:\\s*=|:\\s)\\s*`);
    const index = lines.findLastIndex((line) => assignment.test(line));
    if (index === -1) {
      const attempt = new RegExp(`^[^\\w#]*(?:(?:export|setx?|env)\\W+)?${name}\\b`, 'i');
      const near = lines.findIndex((line) => attempt.test(line));
      return near === -1 ? undefined : refuse(near, `is not set by this line. Write it as ${name}=value`);
    }
    // Parsed alone, so that an open quote on another line cannot swallow it.
    const line = lines[index] ?? '';
    const value = parse(line)[name] ?? '';
    const problem = problemOf(line.replace(assignment, ''), value) ?? damageOf(value);
    if (problem) refuse(index, problem);
    if (values[name] !== value) refuse(index, 'is inside a quote that another line leaves open. Close that quote');
    return unlessBlank(value);
  };
}

function problemOf(written: string, value: string): string | undefined {
  if (/^[“”„‘’«»]/.test(written)) return 'is in typographic quotes. Use straight ones, or none';
  const quote = /^['"`]/.exec(written)?.[0];
  if (quote && value.startsWith(quote)) return 'has a quote that is not closed, or text after the closing one';
  if (!quote && /^(?:#\S|[^#]*[^\s#]#)/.test(written)) {
    return 'has a # that would start a comment. Put the value in quotes, or a space before the comment';
  }
  if (quote !== "'" && /\$\{\w+\}|^\$[A-Z_][A-Z\d_]*$/.test(value)) {
    return 'refers to another variable, which is not expanded. Write the value itself; single quotes keep a $ as it is';
  }
  return undefined;
}
