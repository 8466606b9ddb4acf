export type Interval = 'day' | 'week' | 'month' | 'quarter' | 'year';

const DAY_MS = 86_400_000;
const dayAt = (ms: number): string => new Date(ms).toISOString().slice(0, 10);

/** The name of the period that a time on the shop's clock is in. Names sort as their periods do. */
export function periodOf(date: string, by: Interval): string {
  if (by === 'week') return isoWeek(Date.parse(date.slice(0, 10)));
  if (by === 'quarter') return `${date.slice(0, 4)}-Q${Math.ceil(Number(date.slice(5, 7)) / 3)}`;
  return date.slice(0, { day: 10, month: 7, year: 4 }[by]);
}

/** A week starts on Monday, and belongs to the year of its Thursday. */
function isoWeek(dayMs: number): string {
  const thursday = dayMs + (3 - ((new Date(dayMs).getUTCDay() + 6) % 7)) * DAY_MS;
  const year = dayAt(thursday).slice(0, 4);
  const week = Math.floor((thursday - Date.parse(`${year}-01-01`)) / (7 * DAY_MS)) + 1;
  return `${year}-W${String(week).padStart(2, '0')}`;
}

/** Every period from that of one time to that of another. */
export function periodsBetween(first: string, last: string, by: Interval): string[] {
  const periods = new Set<string>();
  for (let ms = Date.parse(first.slice(0, 10)); ms <= Date.parse(last.slice(0, 10)); ms += DAY_MS)
    periods.add(periodOf(dayAt(ms), by));
  return [...periods];
}
