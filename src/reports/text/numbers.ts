// Numbers for people to read. A measure that does not apply is null, and reads as a dash.
import { grouped } from '../../formats/common/limits.ts';

const NONE = '–';

/** `Intl` would do, but costs more to start than a small solve. */
export function count(value: number): string {
  return grouped(Math.round(value));
}

export function fixed(value: number | null, decimals: number = 2): string {
  return value === null ? NONE : value.toFixed(decimals);
}

export function percent(share: number | null): string {
  return share === null ? NONE : `${(100 * share).toFixed(share > 0 && share < 0.0995 ? 1 : 0)}%`;
}

/** Three significant digits, and no exponent down to a microsecond. */
export function seconds(value: number): string {
  return value >= 100 || value === 0 ? value.toFixed(0) : value.toPrecision(3);
}

/** Without the noise that arithmetic leaves in the last digits. */
export function plain(value: number): string {
  const rounded = Number(value.toPrecision(12));
  const size = Math.abs(rounded);
  return (
    size !== 0 && (size < 1e-4 || size >= 1e6) && rounded.toExponential().length < String(rounded).length + 2
      ? rounded.toExponential()
      : String(rounded)
  )
    .replace('e+', 'e')
    .replaceAll('-', '−');
}

/** At most three digits, with k, M or G for the thousands. */
export function compact(value: number): string {
  const rounded = Number(value.toPrecision(3));
  const thousands = Math.floor(Math.log10(rounded) / 3);
  return thousands >= 1 && thousands <= 3 ? plain(rounded / 1000 ** thousands) + ' kMG'[thousands] : plain(rounded);
}

export function plural(amount: number, noun: string, nouns: string = `${noun}s`): string {
  return `${count(amount)} ${amount === 1 ? noun : nouns}`;
}

/** With its unit: milliseconds, seconds, minutes or hours. */
export function duration(value: number): string {
  if (value < 0.9995) return `${Number((value * 1000).toPrecision(3))} ms`;
  if (value < 99.95) return `${value.toPrecision(3)} s`;
  const whole = Math.round(value);
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
