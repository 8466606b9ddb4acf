import Big from 'big.js';
import type { Entry } from '../../ledger/entry.js';
import type { Row } from '../query/any-query.js';
import { type Interval, periodOf, periodsBetween } from './periods.js';
import type { Part, Report } from './reports.js';

interface Group {
  readonly period: string;
  readonly currency: string;
  readonly key: string;
  labels: Part['labels'];
  readonly sums: Map<string, Big>;
}

const compareText = (a: string, b: string): number => Number(a > b) - Number(a < b);

/** A report's exact sums, by currency and period. Amounts of two currencies never meet. */
export class Tally {
  readonly #report: Report;
  readonly #by: Interval;
  readonly #groups = new Map<string, Group>();
  readonly #places = new Map<string, number>();
  readonly #days = new Set<string>();

  constructor(report: Report, by: Interval) {
    this.#report = report;
    this.#by = by;
  }

  add(entry: Entry): void {
    const { date, currency, places } = entry;
    const period = date === null ? '' : periodOf(date, this.#by);
    if (date !== null) this.#days.add(date.slice(0, 10));
    this.#places.set(currency, Math.max(places, this.#places.get(currency) ?? 0));
    for (const { key, labels, sums } of this.#report.partsOf(entry)) {
      const id = JSON.stringify([currency, period, key]);
      const group = this.#groups.get(id) ?? { period, currency, key, labels, sums: new Map<string, Big>() };
      this.#groups.set(id, group);
      // A product that was renamed goes by its name on the latest order.
      if (entry.refund_id === null) group.labels = labels;
      for (const [name, amount] of Object.entries(sums)) group.sums.set(name, amount.plus(group.sums.get(name) ?? '0'));
    }
  }

  rows(): Row[] {
    const rank = ({ sums }: Group): Big => sums.get(this.#report.rankedBy) ?? new Big('0');
    const inOrder = (a: Group, b: Group): number =>
      compareText(a.currency, b.currency) ||
      compareText(a.period, b.period) ||
      rank(b).cmp(rank(a)) ||
      compareText(a.key, b.key);
    return [...this.#groups.values()].sort(inOrder).map((group) => this.#toRow(group));
  }

  /** For a report with one row a period: each currency's rows, those of periods without sales too, and their total. */
  series(): { rows: Row[]; total: Row }[] {
    const days = [...this.#days].sort();
    const between = periodsBetween(days[0] ?? '', days.at(-1) ?? '', this.#by);
    return [...this.#places.keys()].sort().map((currency) => {
      const groups = [...this.#groups.values()].filter((group) => group.currency === currency);
      const byPeriod = new Map(groups.map(({ period, sums }) => [period, sums]));
      const total = new Map<string, Big>();
      for (const [name, amount] of groups.flatMap(({ sums }) => [...sums]))
        total.set(name, amount.plus(total.get(name) ?? '0'));
      const rowOf = (period: string, sums = new Map<string, Big>()): Row =>
        this.#toRow({ period, currency, labels: {}, sums });
      const sold = [...byPeriod.keys()].sort();
      const [first = '', last = ''] = [sold[0], sold.at(-1)];
      const periods = [...new Set([first, ...between.filter((period) => period > first && period < last), last])];
      return { rows: periods.map((period) => rowOf(period, byPeriod.get(period))), total: rowOf('total', total) };
    });
  }

  #toRow({ period, currency, labels, sums }: Omit<Group, 'key'>): Row {
    const texts = Object.entries(this.#report.sums).map(([name, kind]) => {
      const amount = sums.get(name) ?? new Big('0');
      return [name, kind === 'money' ? amount.toFixed(this.#places.get(currency)) : Number(amount.toFixed())];
    });
    return { period, currency, ...labels, ...Object.fromEntries(texts) };
  }
}
