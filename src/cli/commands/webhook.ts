import { type Command, Option } from 'commander';
import {
  addOutputOptions,
  collect,
  databaseOption,
  duration,
  type Enter,
  formatOption,
  wholeNumber,
} from './options.js';

const SIGNED = ['woocommerce', 'utb'];
const LONGEST_AGE_DAYS = 9999;

export function addWebhookCommands(program: Command, enter: Enter): void {
  const webhook = program.command('webhook').description('sign, verify, send and receive webhooks');
  const scheme = (choices: string[]): Option =>
    new Option('--scheme <scheme>', "the sender's protocol").choices(choices).default('woocommerce');
  const withSecret = (name: string): Command =>
    webhook.command(name).option('--secret-env <name>', 'the variable that holds the secret', 'WEBHOOK_SECRET');
  const BODY = 'the body, byte for byte (default: standard input)';

  withSecret('sign')
    .description("print a body's signature")
    .argument('[file]', BODY)
    .addOption(scheme(SIGNED))
    .action(async (file, options) => (await import('../webhook/signature.js')).sign(enter(), file, options));

  withSecret('verify')
    .description("check a body's signature; exits with 1 if it is wrong")
    .argument('[file]', BODY)
    .requiredOption('--signature <value>', 'the value of the signature header')
    .addOption(scheme(SIGNED))
    .action(async (file, options) => (await import('../webhook/signature.js')).verify(enter(), file, options));

  withSecret('send')
    .description('post a WooCommerce order once, signed, to a URL or to where its product says')
    .argument('<order>', "the order's id", wholeNumber("The order's id", 1))
    .option('--url <url>', 'where to post')
    .option('--product <id>', "use this product's destination and template", wholeNumber('--product', 1))
    .addOption(new Option('--scheme <scheme>', 'default: woocommerce with --url alone, otherwise utb').choices(SIGNED))
    .addOption(databaseOption('log the attempt there'))
    .option('--allow-http', 'allow a destination without TLS')
    .option('--allow-private <host>', 'allow this private host, or host:port, in a product', collect)
    .addHelpText('after', '\nExample:\n  storewire webhook send 42 --url http://localhost:3000/webhooks')
    .action(async (order, options) => (await import('../webhook/send.js')).send(enter(), order, options));

  withSecret('listen')
    .description('receive deliveries, verify them and print their events')
    .option('--port <port>', '0 takes any free one', wholeNumber('--port', 0, 65_535), 3000)
    .option('--host <address>', 'the address to bind to', '127.0.0.1')
    .addOption(scheme([...SIGNED, 'shoprenter']))
    .addOption(databaseOption('also apply each event to this copy of the shop'))
    .option('--limit <events>', 'stop after this many', wholeNumber('--limit', 1))
    .addOption(formatOption(['table', 'ndjson']))
    .action(async (options) => (await import('../webhook/listen.js')).listen(enter(), options));

  const log = webhook
    .command('log')
    .description("list a sender's attempts, newest first")
    .addOption(databaseOption('where the log is (default: STOREWIRE_DB)'))
    .option('--order <id>', 'of this order', wholeNumber('--order', 1))
    .addOption(new Option('--status <status>', 'with this outcome').choices(['success', 'failed', 'debug']))
    .option('--shop <shop>', 'of this shop')
    .option('--limit <rows>', 'at most this many (default: 100)', wholeNumber('--limit', 1))
    .addOption(new Option('--stats', 'print only the counts').conflicts(['order', 'status', 'shop', 'limit']))
    .addOption(
      new Option('--prune <age>', 'only remove the attempts that are older than this, such as 90d')
        .argParser(duration('--prune', LONGEST_AGE_DAYS))
        .conflicts(['order', 'status', 'shop', 'limit', 'stats', 'fields', 'out']),
    );
  addOutputOptions(log).action(async (options) => (await import('../webhook/log.js')).log(enter(), options));
}
