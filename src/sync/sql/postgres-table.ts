import type { QueryConfig, QueryResult } from 'pg';
import { readMoment, toDigits } from '../../core/dates.js';
import type { Table } from './driver.js';

interface Reading {
  readonly type?: 'number' | 'date';
  readonly read: (text: string) => unknown;
}

const number: Reading = {
  type: 'number',
  read: (text) => (Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER ? Number(text) : text),
};
const time: Reading = {
  type: 'date',
  read(text) {
    const moment = text.includes(':') ? readMoment(text) : undefined;
    return moment ? toDigits(moment.ms) + (moment.local ? '' : 'Z') : text;
  },
};

/** By the OID of a column's type. Any other stays the server's text. */
const READINGS: Readonly<Record<number, Reading>> = {
  16: { read: (text) => text === 't' },
  20: number,
  21: number,
  23: number,
  700: number,
  701: number,
  1082: time,
  1114: time,
  1184: time,
  1700: { type: 'number', read: String },
};

/** Asks for text, since pg would move a day or a time without a zone into the zone of this machine. */
export function tableQuery(text: string): QueryConfig {
  const types = { getTypeParser: (oid: number) => READINGS[oid]?.read ?? String };
  // The extended protocol takes one statement only.
  return { text, types, rowMode: 'array', queryMode: 'extended' } as QueryConfig;
}

export function toTable({ fields, rows }: QueryResult): Table {
  return { columns: fields.map(({ name, dataTypeID }) => ({ name, type: READINGS[dataTypeID]?.type })), rows };
}
