import type { Dialect } from '../sql/driver.js';

export function format1(dialect: Dialect): string[] {
  const isPostgres = dialect === 'postgres';
  const time = isPostgres ? 'TIMESTAMPTZ' : 'TEXT';
  const json = isPostgres ? 'JSONB' : 'TEXT';
  const serial = isPostgres ? 'BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY' : 'INTEGER PRIMARY KEY';
  const contact = 'name TEXT, email TEXT, phone TEXT, phone_digits TEXT';
  const byContact = ['email', 'phone', 'phone_digits'];

  const table = (name: string, columns: string, indexes: string[] = [], kind = ''): string[] => [
    `CREATE TABLE ${name} (${columns.replace(/\s+/g, ' ')})${kind}`,
    ...indexes.map((keys) => `CREATE INDEX ${name}_${keys.replaceAll(', ', '_')} ON ${name} (${keys})`),
  ];
  const rows = (name: string, columns: string, indexes: string[]): string[] =>
    table(
      name,
      `shop TEXT NOT NULL, id BIGINT NOT NULL, ${columns}, created_at ${time}, modified_at ${time}, deleted_at ${time},
       data ${json} NOT NULL, PRIMARY KEY (shop, id)`,
      [...indexes, 'created_at', 'modified_at'],
    );
  const lines = (name: string, columns: string, indexes: string[]): string[] =>
    table(
      name,
      `shop TEXT NOT NULL, order_id BIGINT NOT NULL, position INTEGER NOT NULL, ${columns}, PRIMARY KEY (shop, order_id, position)`,
      indexes,
    );

  return [
    rows(
      'woo_orders',
      `number TEXT, status TEXT, currency TEXT, total NUMERIC, total_tax NUMERIC, customer_id BIGINT, ${contact},
       payment_method TEXT, paid_at ${time}`,
      ['number', 'status', 'total', 'customer_id', ...byContact],
    ),
    lines(
      'woo_order_lines',
      `id BIGINT, product_id BIGINT, variation_id BIGINT, sku TEXT, name TEXT, quantity NUMERIC, total NUMERIC, total_tax NUMERIC`,
      ['sku', 'product_id'],
    ),
    rows(
      'woo_products',
      'parent_id BIGINT, type TEXT, status TEXT, sku TEXT, name TEXT, price NUMERIC, stock_status TEXT, stock_quantity NUMERIC',
      ['parent_id', 'status', 'sku'],
    ),
    rows('woo_customers', `role TEXT, ${contact}`, byContact),
    rows('wp_posts', 'status TEXT, slug TEXT, title TEXT, author_id BIGINT', ['status', 'slug']),
    rows('wp_pages', 'status TEXT, slug TEXT, title TEXT, author_id BIGINT, parent_id BIGINT', ['status', 'slug']),
    rows(
      'shoprenter_orders',
      `resource_id TEXT, status TEXT, status_id TEXT, currency TEXT, currency_rate NUMERIC, total NUMERIC, ${contact}`,
      ['status', 'total', ...byContact],
    ),
    lines('shoprenter_order_lines', 'sku TEXT, name TEXT, quantity NUMERIC, total NUMERIC, tax_rate NUMERIC', ['sku']),
    rows(
      'shoprenter_products',
      'resource_id TEXT, status TEXT, sku TEXT, name TEXT, price NUMERIC, stock_quantity NUMERIC',
      ['status', 'sku'],
    ),
    rows('shoprenter_customers', `resource_id TEXT, ${contact}`, byContact),

    table('sync_shops', 'shop TEXT PRIMARY KEY, epoch TEXT NOT NULL, revision BIGINT NOT NULL'),
    table(
      'sync_state',
      'shop TEXT NOT NULL, resource TEXT NOT NULL, checkpoint TEXT NOT NULL, synced_at TEXT, PRIMARY KEY (shop, resource)',
    ),
    table(
      'sync_rows',
      `shop TEXT NOT NULL, table_name TEXT NOT NULL, id BIGINT NOT NULL, resource TEXT NOT NULL, state TEXT NOT NULL,
       version BIGINT, hash TEXT, revision BIGINT NOT NULL, doubted INTEGER NOT NULL, PRIMARY KEY (shop, table_name, id)`,
      [],
      isPostgres ? '' : ' WITHOUT ROWID',
    ),
    table(
      'webhook_jobs',
      `position ${serial}, queue TEXT NOT NULL, id TEXT NOT NULL, payload TEXT NOT NULL, attempts INTEGER NOT NULL,
       due_at BIGINT, lease TEXT, UNIQUE (queue, id)`,
      ['queue, due_at, position'],
    ),
    table(
      'webhook_log',
      `position ${serial}, delivery_id TEXT NOT NULL, shop TEXT, order_id BIGINT NOT NULL, event TEXT NOT NULL,
       product_id BIGINT, destination TEXT, webhook_url TEXT NOT NULL, status TEXT NOT NULL, attempt INTEGER NOT NULL,
       response_code INTEGER, response_body TEXT NOT NULL, error_message TEXT, created_at TEXT NOT NULL`,
      ['order_id', 'created_at'],
    ),
  ].flat();
}
