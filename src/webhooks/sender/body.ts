import { readMoment, toDigits, toWallClock } from '../../core/dates.js';
import { tryParse } from '../../core/json.js';
import { isRecord } from '../../core/values.js';
import type { UtbOrder } from '../../utb/schemas.js';
import type { Order } from '../../woocommerce/schemas/order.js';
import type { SignatureScheme } from '../signature.js';
import { CONFIG_KEY } from './product-config.js';
import type { Template, TemplateValues } from './template.js';

type Line = Order['line_items'][number];

export interface BodyOptions {
  readonly scheme: SignatureScheme;
  readonly timeZone: string | undefined;
  readonly template: Template | undefined;
  /** Whose line fills a template's product variables. Null for the first line. */
  readonly productId: number | null;
}

/** The text that every attempt of one delivery sends. */
export function buildBody(order: Order, { scheme, timeZone, template, productId }: BodyOptions): string {
  if (template) {
    const line = order.line_items.find((item) => productId === null || item.product_id === productId);
    return template(templateValues(order, line, timeZone));
  }
  return scheme === 'utb' ? JSON.stringify(toUtbOrder(order)) : JSON.stringify(order, asWooCommerceSends);
}

function toUtbOrder(order: Order): UtbOrder {
  const { id, status, total, currency, date_created, billing } = order;
  return {
    order: { id, status, total, currency, date_created },
    customer: {
      id: order.customer_id,
      email: billing.email,
      first_name: billing.first_name,
      last_name: billing.last_name,
    },
    items: order.line_items.map((line) => ({
      product_id: line.product_id,
      product_name: line.name,
      sku: line.sku ?? '',
      quantity: line.quantity,
      flow_id: flowId(line),
      form_data: formData(line),
    })),
  };
}

/** Takes back the `Z` that the DTO added, and leaves out any copy of a product's credentials. */
function asWooCommerceSends(key: string, value: unknown): unknown {
  if (key.endsWith('_gmt') && typeof value === 'string') return value.replace(/Z$/, '');
  return key === 'meta_data' && Array.isArray(value) ? value.filter((meta) => meta?.key !== CONFIG_KEY) : value;
}

function lineMeta(line: Line | undefined, name: string): unknown {
  return line?.meta_data.find(({ key }) => key === `_utb_${name}` || key === name)?.value;
}

function flowId(line: Line | undefined): string {
  const value = lineMeta(line, 'flow_id');
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

/** The stored form, or else the fields that the shop shows under the line. */
function formData(line: Line): Record<string, unknown> {
  const meta = lineMeta(line, 'form_data');
  const stored = typeof meta === 'string' ? tryParse(meta)?.value : meta;
  if (isRecord(stored)) return stored;
  const visible = line.meta_data.filter(({ key }) => !key.startsWith('_') && key !== 'flow_id');
  return Object.fromEntries(visible.map(({ key, value }) => [key, value]));
}

function templateValues(order: Order, line: Line | undefined, timeZone: string | undefined): TemplateValues {
  const now = Date.now();
  const { billing } = order;
  return {
    order_id: String(order.id),
    order_total: order.total,
    customer_id: String(order.customer_id),
    product_id: String(line?.product_id ?? 0),
    order_key: order.order_key,
    order_status: order.status,
    order_currency: order.currency,
    date_iso: `${toDigits(now)}Z`,
    date_mysql: toDigits(timeZone ? toWallClock(now, timeZone) : now + shopOffsetMs(order)).replace('T', ' '),
    customer_email: billing.email,
    customer_name: [billing.first_name, billing.last_name].filter(Boolean).join(' '),
    product_name: line?.name ?? '',
    product_sku: line?.sku ?? '',
    flow_id: flowId(line),
  };
}

/** The shop's offset from UTC when the order last changed, which for a change of status is now. */
function shopOffsetMs(order: Order): number {
  const local = readMoment(order.date_modified ?? '');
  const utc = readMoment(order.date_modified_gmt ?? '');
  return local && utc ? local.ms - utc.ms : 0;
}

/** The shop's home URL, as `X-WC-Webhook-Source` gives it, from the order's link to itself. */
export function shopUrlOf(order: Order): string | null {
  const link = (order as { _links?: { self?: { href?: unknown }[] } })._links?.self?.[0]?.href;
  if (typeof link !== 'string' || !URL.canParse(link)) return null;
  const { origin, pathname } = new URL(link);
  return origin + pathname.replace(/(?:index\.php\/)?[^/]+\/wc\/v\d\/orders\/.*|index\.php$/, '');
}
