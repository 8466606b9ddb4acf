import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import { ConfigError } from '../../core/errors.js';
import type { GlobalOptions } from '../context.js';
import { EXIT_HELP } from '../exit.js';
import type { Host } from '../host.js';
import type { Messages } from '../output/messages.js';
import { addAccountCommands } from './accounts.js';
import { type Enter, rateLimit, refuseRepeats, timeout, wholeNumber } from './options.js';
import { addQueryCommands } from './queries.js';
import { addSyncCommand } from './sync.js';
import { addUpdateCommands } from './update.js';
import { addWebhookCommands } from './webhook.js';

const SETUP_HELP = `
Credentials come from the environment, .env or storewire.config.json:
  WooCommerce  WOO_URL, WOO_KEY, WOO_SECRET
  WordPress    WP_URL, and to sign in WP_USER, WP_APP_PASSWORD
  ShopRenter   SHOPRENTER_SHOP, SHOPRENTER_CLIENT_ID, SHOPRENTER_CLIENT_SECRET

Examples:
  storewire orders --demo
  storewire orders --status processing --after 2026-01-01 --out orders.csv
  storewire report revenue --by month --after 2026-01-01
  storewire sync orders --db shop.db`;

/** Declares the commands. Each imports its own code when it runs, so that --help loads no client. */
export function createProgram(host: Host, messages: Messages): Command {
  const { version } = createRequire(import.meta.url)('storewire/package.json') as { version: string };
  const program = new Command('storewire')
    .description('Query, export and sync WooCommerce, WordPress and ShopRenter.')
    .version(version)
    .option('-c, --connection <name>', 'a connection of the config file, or a platform in the environment')
    .addOption(new Option('--demo', 'use a fake shop with sample data').conflicts(['connection', 'config']))
    .option('--config <file>', 'in place of ./storewire.config.json')
    // Node takes --env-file for its own, even after the name of the script.
    .option('--dotenv <file>', 'in place of ./.env, and ahead of the environment')
    .addOption(new Option('-q, --quiet', 'no progress bar and no notes').conflicts('verbose'))
    .option('-v, --verbose', 'report each request')
    .option('--timeout <time>', 'for each request, such as 90s or 2m (default: 30s)', timeout)
    .option('--concurrency <requests>', 'in flight at once (default: 5)', wholeNumber('--concurrency', 1))
    .option('--rate-limit <requests>', 'started each second, or off (default: 5; ShopRenter 3)', rateLimit)
    .option('--page-size <rows>', 'asked for at a time (default: 100; ShopRenter 200)', wholeNumber('--page-size', 1))
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      writeOut: (text) => host.stdout.write(text),
      writeErr: (text) => host.stderr.write(text),
      getOutHelpWidth: () => host.stdout.columns || 100,
      outputError: (text) => messages.error(explainUsage(text)),
    })
    .addHelpText('after', `${SETUP_HELP}\n${EXIT_HELP}`);

  const enter: Enter = () => {
    const globals = program.opts<GlobalOptions>();
    const [blank] = Object.entries(globals).find(([, value]) => value === '') ?? [];
    if (blank) throw new ConfigError(`--${blank} is empty. If it comes from a variable, check that it is set.`);
    messages.quiet = globals.quiet === true;
    return { host, messages, globals };
  };

  addQueryCommands(program, enter);
  program
    .command('overview')
    .summary('show the orders in processing, with totals')
    .description("Shows a WooCommerce shop's orders in processing. With no shop set up, shows the fake shop's.")
    .action(async () => (await import('../query/overview.js')).overview(enter()));
  addAccountCommands(program, enter);
  addUpdateCommands(program, enter);
  addSyncCommand(program, enter);
  program
    .command('doctor')
    .summary('find out why a shop cannot be reached')
    .description('Checks address, redirects, permalinks, firewall, sign-in, clock, time zone and webhooks. Only reads.')
    .addOption(new Option('--format <format>', 'default: text').choices(['text', 'json']))
    .action(async (options) => (await import('../doctor/doctor.js')).doctor(enter(), options));
  addWebhookCommands(program, enter);
  refuseRepeats(program);
  return program;
}

/** Commander quotes an unknown flag together with its value, which may be a secret. */
function explainUsage(text: string): string {
  const flag = /^error: unknown option '(--[\w-]*|-.)/.exec(text)?.[1];
  if (flag === undefined) return `${text.replace(/^error: /, '').trim()} See --help.`;
  if (/secret|key|pass|token/i.test(flag)) {
    return `There is no ${flag}: secrets are never flags, because other users can list them. Put it in .env; see --help.`;
  }
  return `This command has no ${flag}. ${/\(Did you mean [^']*\)\s*$/.exec(text)?.[0].trim() ?? 'See --help.'}`;
}
