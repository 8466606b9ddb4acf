import { syncFormatsSuite } from '../contract/sync-formats-suite.js';
import { administer, scratchSchema } from './postgres.js';

syncFormatsSuite('postgres', scratchSchema, async (location, script) => {
  const schema = new URL(location).searchParams.get('schema');
  await administer(`CREATE SCHEMA ${schema}; SET search_path = ${schema}; ${script}`);
});
