import { type Command, Option } from 'commander';
import { MAX_FILE_MB, MAX_ROWS } from '../table/sheet.js';
import { addOutputOptions, collect, type Enter } from './options.js';

const FILE_HELP = `
The file is CSV or .xlsx, of up to ${MAX_FILE_MB} MB and ${MAX_ROWS} rows; - is standard input. A blank cell
changes nothing. What is unclear, such as 1,234, is named with its line, and then nothing is written.
With --apply, the exit code is 1 if a line was refused or failed.`;

const PRODUCTS_HELP = `${FILE_HELP}

The usual fields for --map are sku, price (the selling price), sale_price, stock and weight.

Examples:
  storewire update products supplier.csv
  storewire update products supplier.xlsx --map 'Code=sku' --map 'On hand=stock' --apply`;

const ORDERS_HELP = `${FILE_HELP}

Examples:
  storewire update orders parcels.csv --status completed --from processing
  storewire update orders parcels.csv --map 'Ref=order' --note 'On its way: {tracking}' --apply`;

function addFileOptions(command: Command): Command {
  return addOutputOptions(
    command
      .argument('<file>')
      .option('--apply', 'write the changes; without it, they are only shown')
      .optionsGroup('Reading the file:')
      .option('--map <heading=field>', 'what a column means; with no field, leave it out', collect)
      .addOption(new Option('--decimal-mark <mark>', 'settles numbers such as 1,234').choices(['comma', 'point']))
      .option('--encoding <name>', 'of a CSV file that is not Unicode, such as windows-1250')
      .option('--sheet <name>', 'of a workbook that has several tables'),
  );
}

export function addUpdateCommands(program: Command, enter: Enter): void {
  const update = program
    .command('update')
    .summary("change products or orders by a supplier's or courier's file")
    .description('Shows what a file would change in the shop, and with --apply changes it.');

  const products = update
    .command('products')
    .summary('set stock, prices and more, by SKU')
    .description("Compares a supplier's list with the products and variations that have its SKUs.");
  addFileOptions(products)
    .addHelpText('after', PRODUCTS_HELP)
    .action(async (file, options) => (await import('../update/products.js')).updateProducts(enter(), file, options));

  const orders = update
    .command('orders')
    .summary('set statuses and send tracking numbers, by order number')
    .description(
      "Moves the WooCommerce orders of a courier's list, and gives each its tracking number in a note, once.",
    )
    .option('--status <status>', "for every line, in place of the file's own column")
    .option('--from <list>', 'only orders in these statuses (default: all but cancelled, refunded and failed)', collect)
    .option('--note <text>', 'the wording, with {tracking}, {carrier}, {url} and {order}')
    .option('--private-note', 'do not email the note to the customer');
  addFileOptions(orders)
    .addHelpText('after', ORDERS_HELP)
    .action(async (file, options) => (await import('../update/orders.js')).updateOrders(enter(), file, options));
}
