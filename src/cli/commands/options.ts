import { type Command, Option } from 'commander';
import { ConfigError } from '../../core/errors.js';
import { integerInRange } from '../../core/options.js';
import { show } from '../../core/values.js';
import type { Context } from '../context.js';

/** Checks what is common to all commands, and gives the one that runs its context. */
export type Enter = () => Context;

const UNIT_MS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const LONGEST_INTERVAL_DAYS = 24;
const TEXT_FORMATS = ['table', 'json', 'ndjson', 'csv'];

export function wholeNumber(name: string, min: number, max?: number): (text: string) => number {
  return (text) => integerInRange(name, /^\d+$/.test(text) ? Number(text) : text, min, max);
}

/** `90s`, `15m`, `1h30m` or `1d`, in milliseconds. */
export function duration(name: string, maxDays = LONGEST_INTERVAL_DAYS): (text: string) => number {
  return (text) => {
    const parts = /^(?:\d+[smhd])+$/.test(text) ? [...text.matchAll(/(\d+)(.)/g)] : [];
    const ms = parts.reduce((sum, [, count, unit]) => sum + Number(count) * UNIT_MS[unit as keyof typeof UNIT_MS], 0);
    if (ms > 0 && ms <= maxDays * UNIT_MS.d) return ms;
    throw new ConfigError(
      `${name} takes a time from 1s to ${maxDays}d, such as 90s, 15m or 1h30m, but got ${show(text)}.`,
    );
  };
}

/** Seconds, as curl takes them, or a time with its unit. In milliseconds. */
export function timeout(text: string): number {
  const [, count, unit = 's'] = /^(\d+(?:\.\d+)?)(ms|s|m)?$/.exec(text) ?? [];
  const ms = Math.round(Number(count) * (unit === 'ms' ? 1 : UNIT_MS[unit as 's' | 'm']));
  if (ms > 0 && ms <= UNIT_MS.h) return ms;
  throw new ConfigError(`--timeout takes a time of up to an hour, such as 90s, 2m or 500ms, but got ${show(text)}.`);
}

export function rateLimit(text: string): number | 'off' {
  if (text === 'off') return text;
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new ConfigError(`--rate-limit takes a whole number of requests a second, or off, but got ${show(text)}.`);
}

export function refuseBlank(flag: string, text: string): void {
  if (text.trim() === '') throw new ConfigError(`${flag} is empty. If it comes from a variable, check that it is set.`);
}

export function splitPair(flag: string, pair: string): [key: string, text: string] {
  const at = pair.indexOf('=');
  if (at < 1) throw new ConfigError(`${flag} takes key=value, but got ${show(pair)}.`);
  return [pair.slice(0, at).trim(), pair.slice(at + 1)];
}

/** The parser of a flag that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Commander would keep the last value and drop the others unnoticed. */
export function refuseRepeats(command: Command): void {
  for (const option of command.options.filter((one) => (one.required || one.optional) && one.parseArg !== collect)) {
    let seen = false;
    command.on(`option:${option.name()}`, () => {
      if (seen) throw new ConfigError(`${option.long} is given twice. It takes one value.`);
      seen = true;
    });
  }
  command.commands.forEach(refuseRepeats);
}

export function formatOption(formats: readonly string[] = TEXT_FORMATS): Option {
  return new Option('--format <format>', 'default: table on a terminal, otherwise ndjson').choices(formats);
}

export function addOutputOptions(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .option('--fields <list>', 'these fields only, such as id,total,billing.email', collect)
    .addOption(formatOption([...TEXT_FORMATS, 'xlsx']))
    .option('-o, --out <file>', 'write to a file, whole or not at all; its extension gives the format')
    .option('--bom', 'CSV: start with a byte-order mark, so that Excel reads UTF-8')
    .addOption(new Option('--delimiter <mark>', 'CSV: between cells').choices([',', ';', '|', 'tab']))
    .option('--decimal-comma', 'CSV: write amounts as 12,50');
}

export function databaseOption(purpose: string): Option {
  return new Option('--db <location>', `${purpose}: a SQLite file or a postgres:// URL`);
}
