import { syncChangesSuite } from '../contract/sync-changes-suite.js';
import { scratchFile } from '../contract/sync-support.js';

syncChangesSuite('SQLite', scratchFile);
