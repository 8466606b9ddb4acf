import { type Command, Option } from 'commander';
import { collect, databaseOption, duration, type Enter, formatOption } from './options.js';

const HELP = `
STOREWIRE_DB stands in for --db, and is the place for a URL with a password.

Examples:
  storewire sync orders --db shop.db
  storewire sync --db postgres://localhost/shop --every 1h
  storewire sync orders --db shop.db --changes --every 5m >> changes.ndjson
  storewire sync --db shop.db --purge https://shop.example`;

const RUN_FLAGS = ['full', 'every', 'param', 'changes', 'dropChanges'];

export function addSyncCommand(program: Command, enter: Enter): void {
  program
    .command('sync')
    .summary('keep a copy of a shop in SQLite or PostgreSQL')
    .description('Brings a local copy up to date. It can be stopped at any moment: the next run continues.')
    .argument('[resources...]', 'products, orders, customers, posts, pages (default: all that are set up)')
    .addOption(databaseOption('the copy'))
    .option('--full', 'read every row again, for changes that left its modification time alone')
    .option('--every <time>', 'repeat until stopped, such as 15m or 1h', duration('--every'))
    .option('--param <key=value>', "a plugin's own parameter for every request, such as lang=all", collect)
    .option('--changes', 'print each change since the first copy as a line of JSON, in place of the counts')
    .option('--drop-changes', 'discard the changes that wait for --changes, and keep no more')
    .addOption(new Option('--status', 'only list the shops in the database').conflicts([...RUN_FLAGS, 'purge']))
    .addOption(new Option('--purge <shop>', "only remove a shop's data; --status names it").conflicts(RUN_FLAGS))
    .addOption(formatOption())
    .addHelpText('after', HELP)
    .action(async (resources, options) => {
      if (!options.status && options.purge === undefined) {
        return (await import('../sync/sync.js')).syncShops(enter(), resources, options);
      }
      return (await import('../sync/manage.js')).manage(enter(), resources, options);
    });
}
