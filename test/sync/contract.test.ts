import { syncDatabaseSuite } from '../contract/sync-database-suite.js';
import { syncEventsSuite } from '../contract/sync-events-suite.js';
import { syncPlatformsSuite } from '../contract/sync-platforms-suite.js';
import { syncSuite } from '../contract/sync-suite.js';
import { scratchFile } from '../contract/sync-support.js';

for (const suite of [syncSuite, syncEventsSuite, syncPlatformsSuite, syncDatabaseSuite]) {
  suite('SQLite', scratchFile);
}
