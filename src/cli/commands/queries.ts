import { type Command, Option } from 'commander';
import { RESOURCE_NAMES, type ResourceName } from '../query/resources.js';
import { addOutputOptions, collect, type Enter, wholeNumber } from './options.js';

const EXAMPLES: Record<ResourceName, string[]> = {
  orders: [
    '--status processing,on-hold --after 2026-01-01',
    '42',
    '--fields id,total,billing.email --out orders.csv',
    '--lines --month 2026-05 --date paid --out may.xlsx',
  ],
  refunds: ['--month 2026-05', '--lines --month 2026-05 --out refunds.xlsx'],
  products: ['--where category=shirts --where on_sale=true --sort price', '--where sku=MUG-003'],
  customers: ['--where role=all --count', "--out customers.csv --bom --delimiter ';'"],
  coupons: ['--where code=welcome10'],
  posts: ['--where categories=news --limit 5', '--status draft'],
  pages: ['--where slug=about --format json'],
};

export const DATES_HELP = `
A date is a day (2026-01-31) or a time (2026-01-31T14:30) on the shop's clock,
or an instant (2026-01-31T14:30Z).`;

export function monthOption(): Option {
  const help = "in this month on the shop's clock, such as 2026-05";
  return new Option('--month <month>', help).conflicts(['after', 'before']);
}

export function dateOption(): Option {
  const help = 'which date of an order --month, --after and --before mean (default: created)';
  return new Option('--date <which>', help).choices(['created', 'paid', 'completed']);
}

export function addQueryCommands(program: Command, enter: Enter): void {
  for (const name of RESOURCE_NAMES) {
    // Hidden where no platform has it, but still declared, so that using it gets an explanation.
    const status = new Option('--status <list>', 'any of these statuses').argParser(collect);
    const command = program
      .command(name)
      .summary(`list, count or export ${name}`)
      .description(`Lists ${name}, newest first, or shows one by its id.`)
      .argument('[id]')
      .optionsGroup('Filters:')
      .addOption(status.hideHelp(['customers', 'coupons', 'refunds'].includes(name)))
      .option('--search <text>', "the shop's own search")
      .option('--after <date>', 'created at this time or later')
      .option('--before <date>', 'created before this time')
      .addOption(monthOption())
      .addOption(dateOption().hideHelp(name !== 'orders'))
      .option('--modified-after <date>', 'last changed at this time or later')
      .option('--modified-before <date>', 'last changed before this time')
      .option('--where <key=value>', 'any other filter of the API; a wrong key lists them', collect)
      .option('--param <key=value>', "a plugin's own parameter, unchecked", collect)
      .option('--sort <key[:desc]>', 'ascending unless :desc follows')
      .option('--limit <rows>', 'at most this many', wholeNumber('--limit', 0))
      .addOption(
        new Option('--count', 'print only the number of matches').conflicts([
          'limit',
          'sort',
          'fields',
          'bom',
          'delimiter',
          'decimalComma',
        ]),
      );
    const examples = EXAMPLES[name].map((example) => `  storewire ${name} ${example}`);
    addOutputOptions(command);
    if (name === 'orders' || name === 'refunds') {
      const help = 'a row for each product, shipping, fee and refund line, with net, tax and gross';
      command.addOption(new Option('--lines', help).conflicts('count'));
    }
    command
      .addHelpText('after', `${DATES_HELP}\n\nExamples:\n${examples.join('\n')}`)
      .action(async (id, options) => (await import('../query/query.js')).query(enter(), name, id, options));
  }
}
