import pg from 'pg';
import { onTestFinished } from 'vitest';

export const POSTGRES_URL = process.env.STOREWIRE_TEST_POSTGRES_URL ?? '';
if (POSTGRES_URL === '') {
  throw new Error(
    'These tests need a throwaway PostgreSQL. Set STOREWIRE_TEST_POSTGRES_URL, for a user who may create databases.',
  );
}

export const scratchName = () => `storewire_test_${crypto.randomUUID().slice(0, 8)}`;

export async function administer(statement: string) {
  const client = new pg.Client(POSTGRES_URL);
  await client.connect();
  try {
    return (await client.query(statement)).rows;
  } finally {
    await client.end();
  }
}

/** The URL of a schema that does not exist yet, and is dropped when the current test ends. */
export function scratchSchema() {
  const url = new URL(POSTGRES_URL);
  const schema = scratchName();
  url.searchParams.set('schema', schema);
  onTestFinished(async () => void (await administer(`DROP SCHEMA IF EXISTS ${schema} CASCADE`)));
  return url.href;
}
