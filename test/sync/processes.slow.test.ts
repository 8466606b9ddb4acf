import { syncProcessSuite } from '../contract/sync-process-suite.js';
import { scratchFile } from '../contract/sync-support.js';

syncProcessSuite('SQLite', scratchFile);
