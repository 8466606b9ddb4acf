import { readMoment, toDigits, toInstant } from '../../core/dates.js';
import { toDecimal } from '../../core/decimal.js';
import { storable, type Values } from '../sql/driver.js';
import type { SyncFeedName } from '../types.js';

/** Each table of rows, with the tables of its lines. */
export const TABLES = {
  woo_products: [],
  woo_orders: [
    'woo_order_lines',
    'woo_order_shipping_lines',
    'woo_order_fee_lines',
    'woo_order_tax_lines',
    'woo_order_coupon_lines',
  ],
  woo_customers: [],
  wp_posts: [],
  wp_pages: [],
  shoprenter_products: [],
  shoprenter_orders: ['shoprenter_order_lines', 'shoprenter_order_totals'],
  shoprenter_customers: [],
} as const;

export type Table = keyof typeof TABLES;
export type LineTable = (typeof TABLES)[Table][number];

/** What an order brings into other tables. */
export interface OrderParts {
  readonly lines?: Readonly<Partial<Record<LineTable, readonly Values[]>>>;
  /** As far as the order itself tells of them. */
  readonly refunds?: readonly Values[];
}

/** A DTO, ready to be stored. */
export interface Entry extends OrderParts {
  readonly resource: SyncFeedName;
  readonly id: number;
  /** The modification time, where that rises as a rule. */
  readonly version: number | null;
  readonly trashed: boolean;
  /** In UTF-8. */
  readonly json: Buffer;
  /** Tells a changed row from one that was merely read again. */
  readonly hash: string;
  readonly columns: Values;
}

/** PostgreSQL cannot index more than 2,700 bytes, and a customer can type more than that into a phone field. */
const LONGEST_COLUMN = 500;
/** The form of a time column, which a DTO's checked UTC dates already have. */
const UTC = /^[1-9]\d{3}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/;

export function text(value: string | null | undefined): string | null {
  return value ? storable(value.slice(0, LONGEST_COLUMN)) : null;
}

/** Null also for a price that the shop stored as it was typed, such as `10-20`, which PostgreSQL would refuse. */
export function amount(value: string): string | null {
  return toDecimal(value) ?? null;
}

/** The day of a date on the shop's clock. */
export function day(localDate: string | null): string | null {
  return localDate ? localDate.slice(0, 10) : null;
}

export function contact(names: readonly string[], email: string, phone: string): Values {
  return {
    name: text(names.join(' ').trim()),
    email: text(email.trim().toLowerCase()),
    phone: text(phone),
    phone_digits: text(phone.replace(/\D/g, '')),
  };
}

/** Milliseconds from a DTO's date. One without a zone is read in `zone`, or else as UTC. */
export function instant(date: string | null, zone?: string): number | null {
  if (date && UTC.test(date)) return Date.parse(date);
  const moment = date && !date.startsWith('0000') ? readMoment(date) : undefined;
  if (!moment) return null;
  return moment.local && zone ? toInstant(moment.ms, zone) : moment.ms;
}

export function time(date: string | null, zone?: string): string | null {
  if (date && UTC.test(date)) return date;
  const ms = instant(date, zone);
  return ms === null ? null : timeColumn(ms);
}

export function timeColumn(ms: number): string {
  return `${toDigits(ms)}Z`;
}
