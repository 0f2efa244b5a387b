/** Dates and times of day in the notation of ISO 8601, as exact decimals. */
import { quoted } from '../text/source-text.ts';
import type { Cell } from './table.ts';

/** A column's cells, and how to complain of one. */
export interface RawColumn {
  readonly name: string;
  readonly cells: readonly Cell[];
  fault(index: number, message: string): Error;
}

interface Moment {
  readonly text: string;
  readonly kind: 'a date' | 'a date with a time zone' | 'a time of day';
  readonly nanoseconds: bigint;
  readonly showsTime: boolean;
}

const DATE = /^(\d{4})[-/](\d\d)[-/](\d\d)(?:[T ]+(?=\d)|$)/;
const TIME = /^(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)? ?(Z|UTC|[-+]\d\d(?::?[0-5]\d)?)?$/;
const NANOSECONDS_PER_SECOND = 1_000_000_000n;
const SECONDS_PER_DAY = 86_400n;
const HALF_A_DAY = (SECONDS_PER_DAY / 2n) * NANOSECONDS_PER_SECOND;

export const isMoment = (cell: Cell): boolean => momentOf(cell) !== undefined;

/**
 * The time since the earliest of all the cells: in days if none shows a time of day, and otherwise in seconds. The
 * columns share their origin and unit, so that their differences have a meaning.
 */
export function elapsedTimes(columns: readonly RawColumn[]): { columns: string[][]; note: string } {
  const model = momentOf(columns[0].cells[0]) as Moment;
  const moments = columns.map((column) => momentsOf(column, model));
  const all = moments.flat();
  const origin = all.reduce((first, moment) => (moment.nanoseconds < first.nanoseconds ? moment : first));
  const inSeconds = all.some(({ showsTime }) => showsTime);
  const spell = ({ nanoseconds }: Moment): string => {
    const elapsed = nanoseconds - origin.nanoseconds;
    const [seconds, rest] = [elapsed / NANOSECONDS_PER_SECOND, elapsed % NANOSECONDS_PER_SECOND];
    if (!inSeconds) return String(seconds / SECONDS_PER_DAY);
    return rest === 0n ? String(seconds) : `${seconds}.${String(rest).padStart(9, '0').replace(/0+$/, '')}`;
  };
  const names = columns.map(({ name }) => quoted(name)).join(' and ');
  return {
    columns: moments.map((column) => column.map(spell)),
    note: `In the model, ${names} ${columns.length > 1 ? 'are' : 'is'} the time in ${inSeconds ? 'seconds' : 'days'} since ${origin.text}.`,
  };
}

function momentsOf({ cells, fault }: RawColumn, model: Moment): Moment[] {
  let previous: Moment | undefined;
  return cells.map((cell, i) => {
    const moment = momentOf(cell);
    if (moment?.kind !== model.kind)
      throw fault(i, `${quoted(String(cell))} is not ${model.kind}, as ${quoted(model.text)} is`);
    if (moment.kind === 'a time of day' && previous && previous.nanoseconds - moment.nanoseconds > HALF_A_DAY)
      throw fault(i, `${quoted(moment.text)} may belong to the next day; write the dates too, as in 2024-05-31 23:59`);
    previous = moment;
    return moment;
  });
}

function momentOf(cell: Cell): Moment | undefined {
  const text = String(cell);
  const date = DATE.exec(text);
  const rest = text.slice(date?.[0].length ?? 0);
  const time = TIME.exec(rest);
  if (!time && (!date || rest !== '')) return undefined;
  const [, hours = '0', minutes = '0', seconds = '0', fraction = '', zone] = time ?? [];
  // Alone, 12:30 may be hours and minutes, or minutes and seconds.
  if (date ? Number(hours) > 24 : time?.[3] === undefined) return undefined;
  const midnight = date ? secondsAtMidnight(date) : 0;
  if (midnight === undefined) return undefined;
  const whole = midnight + 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds) - secondsAhead(zone);
  return {
    text,
    kind: !date ? 'a time of day' : zone ? 'a date with a time zone' : 'a date',
    nanoseconds: BigInt(whole) * NANOSECONDS_PER_SECOND + BigInt(fraction.padEnd(9, '0')),
    showsTime: time !== null,
  };
}

/** Undefined for a day that the calendar does not have. */
function secondsAtMidnight([, year, month, day]: RegExpExecArray): number | undefined {
  const midnight = new Date(`${year}-${month}-${day}T00:00:00Z`);
  return midnight.getUTCDate() === Number(day) ? midnight.getTime() / 1000 : undefined;
}

function secondsAhead(zone: string = ''): number {
  const [, sign, hours = '0', minutes = '0'] = /([-+])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  return (sign === '-' ? -60 : 60) * (60 * Number(hours) + Number(minutes));
}
