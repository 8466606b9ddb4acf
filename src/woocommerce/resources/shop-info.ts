import * as field from '../../core/schema/fields.js';
import { readRow } from '../../core/schema/read-row.js';
import type { HookContext } from '../../wordpress/rest/resource.js';

/** What the shop runs on. */
export interface ShopInfo {
  /** WooCommerce's, such as `10.5.2`. */
  version: string;
  /** Such as `6.9.1`. */
  wordpress_version: string;
  /** `hpos` keeps orders in tables of their own, and `legacy` among WordPress's posts. */
  order_storage: 'hpos' | 'legacy';
}

export async function shopInfo({ connection, signal }: HookContext): Promise<ShopInfo> {
  // The whole report measures the database and calls out to the internet.
  const query = { _fields: 'environment.version,environment.wp_version,settings.HPOS_enabled' };
  const { body } = await connection.api.send(
    connection.to('GET', 'system_status', { query, expect: 'object', signal }),
  );
  const schema = field.row({
    environment: field.object({ version: field.text(), wp_version: field.text() }),
    settings: field.object({ HPOS_enabled: field.boolean() }),
  });
  const { environment, settings } = readRow(schema, body, 'the system status', connection.api.reading);
  return {
    version: environment.version,
    wordpress_version: environment.wp_version,
    order_storage: settings.HPOS_enabled ? 'hpos' : 'legacy',
  };
}
