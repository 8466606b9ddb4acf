import { ConfigError } from '../../core/errors.js';
import { printable } from '../../core/values.js';

interface Target {
  readonly label: string;
  readonly secrets: readonly string[];
  readonly schema: string | undefined;
}

export function readUrl(location: string): Target {
  const url = URL.canParse(location) ? new URL(location) : undefined;
  // With a raw / ? or # in the password, a part of it would pass for the host or the database, and be shown.
  if (url?.hash !== '' || url.pathname.includes('@') || /^[^=]*@/.test(url.search)) {
    throw new ConfigError(
      'The postgres:// URL cannot be read. Its form is postgres://user:password@host:5432/name, with any / ? # or @ in the password percent-encoded.',
    );
  }
  const schema = url.searchParams.get('schema') ?? undefined;
  if (schema !== undefined && !/^[a-z_][a-z\d_]{0,62}$/.test(schema)) {
    throw new ConfigError('The schema in a postgres:// URL takes lower-case letters, digits and underscores.');
  }
  const decoded = new URLSearchParams(`p=${url.password.replace(/[+&]/g, encodeURIComponent)}`).get('p');
  const secrets = [url.password, decoded, url.searchParams.get('password'), process.env.PGPASSWORD];
  return {
    label: printable(`postgres://${url.host}${url.pathname}${schema ? `?schema=${schema}` : ''}`),
    secrets: secrets.filter((secret) => typeof secret === 'string'),
    schema,
  };
}
