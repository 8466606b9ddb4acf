import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { abortable } from '../../core/abort.js';
import { ConfigError } from '../../core/errors.js';
import { EXIT, Failure } from '../exit.js';
import { describeFileError } from '../file-errors.js';
import type { Host } from '../host.js';
import { type HeaderScore, MAX_FILE_MB, type Sheet } from './sheet.js';

export interface FileOptions {
  encoding?: string;
  sheet?: string;
}

/** The file's first bytes say what it is, since suppliers name CSV files `.xls`. `-` is standard input. */
export async function readSheet(host: Host, file: string, options: FileOptions, score: HeaderScore): Promise<Sheet> {
  const bytes = await abortable(readBytes(host, file), host.signal);
  const start = bytes.toString('latin1', 0, 4);
  if (start === '\xd0\xcf\x11\xe0')
    throw new ConfigError(`${file} is an old .xls workbook, or has a password. Save it as .xlsx or CSV, without one.`);
  if (start === 'PK\x03\x04') return (await import('./workbook.js')).readWorkbook(file, bytes, options.sheet, score);
  if (options.sheet !== undefined) throw new ConfigError(`--sheet applies only to a workbook, and ${file} is none.`);
  return (await import('./csv.js')).readCsv(file, bytes, options.encoding, score);
}

async function readBytes({ cwd, stdin }: Host, file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of file === '-' ? stdin : createReadStream(resolve(cwd, file))) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > MAX_FILE_MB * 2 ** 20) break;
    }
  } catch (error) {
    throw new Failure(`Cannot read ${file}: ${describeFileError(error)}.`, EXIT.storage);
  }
  if (size > MAX_FILE_MB * 2 ** 20) throw new ConfigError(`${file} is larger than ${MAX_FILE_MB} MB. Split it.`);
  if (size === 0) throw new ConfigError(`${file} is empty.`);
  return Buffer.concat(chunks);
}
