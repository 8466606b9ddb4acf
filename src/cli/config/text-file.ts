import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { ConfigError } from '../../core/errors.js';
import { describeFileError, fileErrorCode } from '../file-errors.js';

/**
 * The text of a settings file, with `\n` line ends. `named` is what a flag gave, and must exist; the usual file need not.
 * Bytes of a legacy code page become U+FFFD, which matters only in a value that is used.
 */
export function readSettingsFile(cwd: string, named: string | undefined, usual: string): string | undefined {
  const name = named ?? usual;
  let bytes: Buffer;
  try {
    bytes = readFileSync(resolve(cwd, name));
  } catch (error) {
    // Python's virtual environments are often folders named .env.
    if (named === undefined && ['ENOENT', 'EISDIR'].includes(fileErrorCode(error))) return undefined;
    throw new ConfigError(`Cannot read ${name}: ${describeFileError(error)}.`);
  }
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\0+$/, '');
  if (text.includes('\0')) {
    throw new ConfigError(`${name} is not text in UTF-8 or UTF-16, or mixes the two. Save it again as UTF-8.`);
  }
  // Joined files have marks inside, and DOS tools end a file with Ctrl-Z.
  return text
    .replace(/\r+\n?/g, '\n')
    .replaceAll('\ufeff', '')
    .replaceAll('\x1a', '');
}

/** Without a mark, UTF-16 shows in the zero half of the first character, which is ASCII in these files. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

/** Joiners belong inside emoji and some scripts, but never beside ASCII. */
const STRAY_FORMAT_MARK = /(?:^|[ -~])\p{Cf}|\p{Cf}[ -~]|\u200b/u;

/** What is wrong with a value that an editor or a web page has changed unseen. */
export function damageOf(value: string): string | undefined {
  if (value.includes('\ufffd')) return 'has a character in a legacy code page. Save the file as UTF-8';
  if (/[\u00a0\u202f]/.test(value)) return 'has a no-break space, as copying from a web page can leave. Type it again';
  if (STRAY_FORMAT_MARK.test(value))
    return 'has an invisible character, as copying from a web page can leave. Type it again';
  return undefined;
}
