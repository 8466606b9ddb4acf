import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import { refuseShopFlags } from '../config/connections.js';
import type { Context } from '../context.js';
import { shopsIn, withDatabase } from '../database.js';
import { EXIT, Failure } from '../exit.js';
import { column } from '../output/columns.js';
import { type Format, fixedLayout, Printer } from '../output/printer.js';

export interface ManageFlags {
  db?: string;
  purge?: string;
  format?: Format;
}

const STATUS = fixedLayout(['shop', 'resource', 'syncedAt', 'unfinished'].map((name) => column(name)));
const PURGED = fixedLayout([column('table'), column('removed', true)]);

/** `sync --status` and `sync --purge`, which need no credentials. */
export async function manage(context: Context, resources: readonly string[], flags: ManageFlags): Promise<void> {
  const name = flags.purge === undefined ? '--status' : '--purge';
  refuseShopFlags(context, name);
  if (resources.length > 0) throw new ConfigError(`${name} covers all resources. Leave out ${resources.join(' ')}.`);
  const printer = new Printer(context, flags);
  await withDatabase(context, { db: flags.db, create: false }, async (database) => {
    if (flags.purge === undefined) return printer.list([await database.status()], STATUS);
    const shop = flags.purge.replace(/\/$/, '');
    const shops = await shopsIn(database);
    if (!shops.includes(shop)) {
      const held = shops.join(', ') || 'none';
      throw new Failure(`The database has no shop ${show(shop)}. It has ${held}.`, EXIT.notFound);
    }
    const counts = Object.entries(await database.purge(shop));
    context.messages.note(`Removed ${shop}.`);
    return printer.list([counts.map(([table, removed]) => ({ table, removed }))], PURGED);
  });
}
