import type { Dialect } from '../sql/driver.js';

const WOO_DAYS = { created_day: 'date_created', modified_day: 'date_modified' };
const WP_DAYS = { created_day: 'date', modified_day: 'modified' };
const SHOPRENTER_DAYS = { created_day: 'dateCreated', modified_day: 'dateUpdated' };

/** Each table's new columns, with the field of `data` that holds the local time. */
const DAYS = {
  woo_orders: { ...WOO_DAYS, paid_day: 'date_paid', completed_day: 'date_completed' },
  woo_products: WOO_DAYS,
  woo_customers: WOO_DAYS,
  wp_posts: WP_DAYS,
  wp_pages: WP_DAYS,
  shoprenter_orders: SHOPRENTER_DAYS,
  shoprenter_products: SHOPRENTER_DAYS,
  shoprenter_customers: SHOPRENTER_DAYS,
};

const AMOUNTS = 'total NUMERIC, total_tax NUMERIC';
const TAX =
  'id BIGINT, rate_id BIGINT, rate_id_text TEXT, rate_code TEXT, name TEXT, rate_percent NUMERIC, tax_total NUMERIC, shipping_tax_total NUMERIC';

/** Only adds, and rebuilds no table, so that users' views and indexes stay. */
export function format2(dialect: Dialect): string[] {
  const isPostgres = dialect === 'postgres';
  const time = isPostgres ? 'TIMESTAMPTZ' : 'TEXT';
  // Never reused: a process that has handled a change removes it by this number, perhaps after another process has.
  const serial = isPostgres ? 'BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY' : 'INTEGER PRIMARY KEY AUTOINCREMENT';
  // SQLite refuses JSON that is nested too deeply, and one such row must not stop the upgrade.
  const readable = isPostgres ? 'TRUE' : 'json_valid(data)';

  const table = (name: string, columns: string, kind = ''): string =>
    `CREATE TABLE ${name} (${columns.replace(/\s+/g, ' ')})${kind}`;
  const lines = (name: string, columns: string, key = 'order_id, position'): string =>
    table(
      name,
      `shop TEXT NOT NULL, order_id BIGINT NOT NULL, position INTEGER NOT NULL, ${columns}, PRIMARY KEY (shop, ${key})`,
      isPostgres ? '' : ' WITHOUT ROWID',
    );
  const refundLines = (name: string, columns: string): string =>
    lines(name, `refund_id BIGINT NOT NULL, ${columns}`, 'order_id, refund_id, position');
  const index = (name: string, column: string): string => `CREATE INDEX ${name}_${column} ON ${name} (${column})`;

  // Days are text in PostgreSQL too: pg turns a DATE into midnight in the zone of the machine, which shifts it again.
  const days = Object.entries(DAYS).flatMap(([name, fields]) => {
    const values = Object.entries(fields).map(([column, field]) => `${column} = substr(data ->> '${field}', 1, 10)`);
    if (name === 'woo_orders') values.push(`completed_at = CAST(data ->> 'date_completed_gmt' AS ${time})`);
    return [
      ...Object.keys(fields).map((column) => `ALTER TABLE ${name} ADD COLUMN ${column} TEXT`),
      `UPDATE ${name} SET ${values.join(', ')} WHERE ${readable}`,
    ];
  });

  return [
    `ALTER TABLE woo_orders ADD COLUMN completed_at ${time}`,
    ...days,
    lines('woo_order_shipping_lines', `id BIGINT, method_id TEXT, name TEXT, ${AMOUNTS}`),
    lines('woo_order_fee_lines', `id BIGINT, name TEXT, ${AMOUNTS}`),
    lines('woo_order_tax_lines', TAX),
    lines('woo_order_coupon_lines', 'id BIGINT, code TEXT, discount NUMERIC, discount_tax NUMERIC'),
    lines('shoprenter_order_totals', 'type TEXT, name TEXT, total NUMERIC'),
    table(
      'woo_refunds',
      `shop TEXT NOT NULL, order_id BIGINT NOT NULL, id BIGINT NOT NULL, amount NUMERIC, currency TEXT, reason TEXT,
       created_at ${time}, created_day TEXT, data ${isPostgres ? 'JSONB' : 'TEXT'}, PRIMARY KEY (shop, order_id, id)`,
    ),
    refundLines(
      'woo_refund_lines',
      `kind TEXT NOT NULL, id BIGINT, order_line_id BIGINT, product_id BIGINT, variation_id BIGINT, sku TEXT, name TEXT,
       quantity NUMERIC, ${AMOUNTS}`,
    ),
    refundLines('woo_refund_tax_lines', TAX),
    index('woo_orders', 'created_day'),
    index('shoprenter_orders', 'created_day'),
    'CREATE INDEX woo_refunds_id ON woo_refunds (shop, id)',
    index('woo_refunds', 'created_day'),

    table(
      'sync_changes',
      `position ${serial}, shop TEXT NOT NULL, resource TEXT NOT NULL, id BIGINT NOT NULL, kind TEXT NOT NULL,
       data TEXT NOT NULL, previous TEXT`,
    ),
    'CREATE INDEX sync_changes_order ON sync_changes (shop, resource, position)',
    'ALTER TABLE sync_state ADD COLUMN keeps_changes INTEGER NOT NULL DEFAULT 0',
    // In format 1 a variation did not follow its product, so the next run reads them again.
    "UPDATE sync_rows SET doubted = 1 WHERE resource = 'variations' AND state = 'live'",
    'ALTER TABLE webhook_jobs ADD COLUMN deaths INTEGER NOT NULL DEFAULT 0',
  ];
}
