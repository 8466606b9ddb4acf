import { syncChangesSuite } from '../contract/sync-changes-suite.js';
import { syncStaleSuite } from '../contract/sync-stale-suite.js';
import { scratchSchema } from './postgres.js';

for (const suite of [syncChangesSuite, syncStaleSuite]) suite('PostgreSQL', scratchSchema);
