import { ConfigError } from '../../core/errors.js';
import type { Driver, DriverOptions } from './driver.js';
import { connectPostgres } from './postgres.js';
import { connectSqlite } from './sqlite.js';

/** What was surely meant as a server's address, and would otherwise become a file named after a password. */
const CONNECTION_STRING = /:\/\/|^(?:postgres(?:ql)?|sqlite3?|file):|(?:^|[\s;])(?:host|password|dbname)\s*=/i;

export async function connect(location: unknown, options: DriverOptions): Promise<Driver> {
  const text = typeof location === 'string' ? location.trim() : '';
  if (/^postgres(?:ql)?:\/\//i.test(text)) return connectPostgres(text, options);
  if (text !== '' && !text.includes('\0') && !CONNECTION_STRING.test(text)) return connectSqlite(text, options);
  throw new ConfigError(
    'A database is a plain path to a SQLite file, such as shop.db, or a URL such as postgres://user:password@host/name. ' +
      'If it comes from the environment, check that it is set, and without quotes.',
  );
}
