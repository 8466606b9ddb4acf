import { ConfigError } from '../../core/errors.js';
import { demoConnections } from '../clients.js';
import type { Declared } from '../config/config-file.js';
import type { Connection } from '../config/connections.js';
import { Connections, nothingSetUp } from '../config/connections.js';
import { PLATFORM_NAMES } from '../config/platforms.js';
import type { Context } from '../context.js';
import { EXIT, Failure } from '../exit.js';
import { hasColor } from '../host.js';
import { paint } from '../output/color.js';
import { toJson } from '../output/json.js';
import { stdoutWriter } from '../output/sink.js';
import { type Finding, failed } from './finding.js';
import { Probe } from './probe.js';
import { checkShopRenter } from './shoprenter.js';
import { checkWooCommerce } from './woocommerce.js';
import { checkWordPress } from './wordpress.js';

interface Target extends Pick<Declared, 'name' | 'platform'> {
  connect(): Connection;
}

const CHECKS = { woocommerce: checkWooCommerce, wordpress: checkWordPress, shoprenter: checkShopRenter };
const COLORS = { ok: 'green', warning: 'yellow', failed: 'red' } as const;

/** Checks the connection that is named, or else all that are set up. */
export async function doctor(context: Context, { format }: { format?: 'text' | 'json' }): Promise<void> {
  const { host, messages } = context;
  const color = hasColor(host, host.stdout);
  const write = stdoutWriter(context);
  const writeText = format === 'json' ? async () => {} : write;
  const report: (Finding & { connection: string })[] = [];

  for (const target of await targetsOf(context)) {
    const { name, platform } = target;
    await writeText(`${paint(color, 'bold', messages.clean(name === platform ? name : `${name} (${platform})`))}\n`);
    for await (const found of checkTarget(context, target)) {
      const finding = { ...found, detail: messages.clean(found.detail) };
      report.push({ connection: name, ...finding });
      await writeText(render(finding, color));
    }
  }
  if (format === 'json') await write(`${toJson(report, 2)}\n`);
  if (report.some(({ status }) => status === 'failed')) throw new Failure('', EXIT.checkFailed);
}

async function targetsOf(context: Context): Promise<Target[]> {
  if (context.globals.demo)
    return (await demoConnections(context, new Date())).map((demo) => ({ ...demo, connect: () => demo }));
  const connections = new Connections(context);
  const all = context.globals.connection === undefined ? connections.all() : connections.candidates(PLATFORM_NAMES);
  if (all.length === 0) throw nothingSetUp(PLATFORM_NAMES);
  return all.map((declared) => ({ ...declared, connect: () => connections.resolve(declared) }));
}

/** One connection's wrong settings do not keep the others from being checked. */
async function* checkTarget(context: Context, { platform, connect }: Target): AsyncGenerator<Finding> {
  try {
    yield* CHECKS[platform](new Probe(context, connect()));
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    yield failed('settings', error.message);
  }
}

function render({ check, status, detail, fix }: Finding, color: boolean): string {
  const line = `  ${paint(color, COLORS[status], status.padEnd(7))}  ${check.padEnd(11)}  ${detail}\n`;
  return fix ? `${line}${' '.repeat(24)}Fix: ${fix}\n` : line;
}
