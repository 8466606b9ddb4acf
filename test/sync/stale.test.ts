import { syncStaleSuite } from '../contract/sync-stale-suite.js';
import { scratchFile } from '../contract/sync-support.js';

syncStaleSuite('SQLite', scratchFile);
