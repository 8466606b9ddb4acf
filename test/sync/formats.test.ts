import { runSqliteScript, syncFormatsSuite } from '../contract/sync-formats-suite.js';
import { scratchFile } from '../contract/sync-support.js';

syncFormatsSuite('sqlite', scratchFile, runSqliteScript);
