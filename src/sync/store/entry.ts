import { readMoment, toDigits, toInstant } from '../../core/dates.js';
import { storable, type Values } from '../sql/driver.js';
import type { SyncFeedName } from '../types.js';

/** Each table of rows, with the table of its lines if it has one. */
export const TABLES = {
  woo_products: undefined,
  woo_orders: 'woo_order_lines',
  woo_customers: undefined,
  wp_posts: undefined,
  wp_pages: undefined,
  shoprenter_products: undefined,
  shoprenter_orders: 'shoprenter_order_lines',
  shoprenter_customers: undefined,
} as const;

export type Table = keyof typeof TABLES;

/** A DTO, ready to be stored. */
export interface Entry {
  readonly resource: SyncFeedName;
  readonly id: number;
  /** The modification time, where that only ever rises. */
  readonly version: number | null;
  readonly trashed: boolean;
  /** In UTF-8. */
  readonly json: Buffer;
  /** Tells a changed row from one that was merely read again. */
  readonly hash: string;
  readonly columns: Values;
  readonly lines?: readonly Values[];
}

/** PostgreSQL cannot index more than 2,700 bytes, and a customer can type more than that into a phone field. */
const LONGEST_COLUMN = 500;
/** The form of a time column, which a DTO's checked UTC dates already have. */
const UTC = /^[1-9]\d{3}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/;

export function text(value: string | null | undefined): string | null {
  return value ? storable(value.slice(0, LONGEST_COLUMN)) : null;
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
