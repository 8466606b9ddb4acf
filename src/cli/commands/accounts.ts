import { Argument, type Command, Option } from 'commander';
import { addOutputOptions, collect, databaseOption, type Enter } from './options.js';
import { DATES_HELP, dateOption, monthOption } from './queries.js';

const REPORT_HELP = `
Reports:
  revenue   orders, sales, refunds, net, tax and gross
  products  pieces and amounts of each product
  tax       each rate's tax, and the net that it was charged on
  lines     every line that those count, without summing

A refund counts on its own day, even if its order is from an earlier period.
${DATES_HELP}

Examples:
  storewire report revenue --by month --after 2026-01-01
  storewire report tax --month 2026-05 --date paid --out tax.xlsx
  storewire report products --by year --db shop.db`;

const SQL_HELP = `
STOREWIRE_DB stands in for --db, and is the place for a URL with a password.

Examples:
  storewire sql --db shop.db "select status, count(*) as orders from woo_orders group by status"
  storewire sql --demo "select sku, sum(quantity) as pieces from woo_order_lines group by sku"`;

export function addAccountCommands(program: Command, enter: Enter): void {
  const report = program
    .command('report')
    .summary('sum up revenue, products or tax')
    .description('Sums orders and refunds for each period and currency, from the shop or from a synced copy.')
    .addArgument(new Argument('<report>').choices(['revenue', 'products', 'tax', 'lines']))
    .addOption(new Option('--by <period>', 'default: month').choices(['day', 'week', 'month', 'quarter', 'year']))
    .option('--db [location]', 'read a synced copy: a SQLite file, a postgres:// URL, or alone STOREWIRE_DB')
    .option('--shop <shop>', 'which one, if the copy has several; sync --status names them')
    .optionsGroup('Filters:')
    .option('--status <list>', 'count these (default: all but pending, failed and cancelled)', collect)
    .option('--after <date>', 'at this time or later')
    .option('--before <date>', 'before this time')
    .addOption(monthOption())
    .addOption(dateOption());
  addOutputOptions(report)
    .addHelpText('after', REPORT_HELP)
    .action(async (name, options) => (await import('../accounts/report.js')).report(enter(), name, options));

  const sql = program
    .command('sql')
    .summary('query a synced copy')
    .description('Runs one statement on a synced copy. It can only read.')
    .argument('<statement>')
    .addOption(databaseOption('the copy'));
  addOutputOptions(sql)
    .addHelpText('after', SQL_HELP)
    .action(async (statement, options) => (await import('../accounts/sql.js')).sql(enter(), statement, options));
}
