import { syncDatabaseSuite } from '../contract/sync-database-suite.js';
import { syncEventsSuite } from '../contract/sync-events-suite.js';
import { syncPlatformsSuite } from '../contract/sync-platforms-suite.js';
import { syncProcessSuite } from '../contract/sync-process-suite.js';
import { syncSuite } from '../contract/sync-suite.js';
import { scratchSchema } from './postgres.js';

for (const suite of [syncSuite, syncEventsSuite, syncPlatformsSuite, syncDatabaseSuite, syncProcessSuite]) {
  suite('PostgreSQL', scratchSchema);
}
