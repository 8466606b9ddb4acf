import { type Command, Option } from 'commander';
import { collect, databaseOption, duration, type Enter, formatOption } from './options.js';

const HELP = `
STOREWIRE_DB stands in for --db, and is the place for a URL with a password.

Examples:
  storewire sync orders --db shop.db
  storewire sync --db postgres://localhost/shop --every 1h
  storewire sync --db shop.db --purge https://shop.example`;

export function addSyncCommand(program: Command, enter: Enter): void {
  program
    .command('sync')
    .summary('keep a copy of a shop in SQLite or PostgreSQL')
    .description('Brings a local copy up to date. It can be stopped at any moment: the next run continues.')
    .argument('[resources...]', 'products, orders, customers, posts, pages (default: all that are set up)')
    .addOption(databaseOption('the copy'))
    .option('--full', 'read every row again, and mark those that the shop no longer has')
    .option('--every <time>', 'repeat until stopped, such as 15m or 1h', duration('--every'))
    .option('--param <key=value>', "a plugin's own parameter for every request, such as lang=all", collect)
    .addOption(
      new Option('--status', 'only list the shops in the database').conflicts(['full', 'every', 'purge', 'param']),
    )
    .addOption(
      new Option('--purge <shop>', "only remove a shop's data; --status names it").conflicts([
        'full',
        'every',
        'param',
      ]),
    )
    .addOption(formatOption())
    .addHelpText('after', HELP)
    .action(async (resources, options) => {
      if (!options.status && options.purge === undefined) {
        return (await import('../sync/sync.js')).syncShops(enter(), resources, options);
      }
      return (await import('../sync/manage.js')).manage(enter(), resources, options);
    });
}
