import type { ScaleOptions } from '@observablehq/plot';
import { compact, count, plain } from '../text/numbers.ts';

/** A labelled horizontal axis. */
export function across(label: string, options: ScaleOptions = {}): ScaleOptions {
  return { label, labelAnchor: 'center', labelArrow: 'none', labelOffset: 36, ...options };
}

/** A labelled vertical axis, with grid lines. */
export function upward(label: string, options: ScaleOptions = {}): ScaleOptions {
  return { label, labelAnchor: 'center', labelArrow: 'none', labelOffset: 54, grid: true, ...options };
}

/** From zero up, unless the values span so much that the small ones would vanish. */
export function amountScale(values: readonly number[]): ScaleOptions {
  const [low, high] = extent(values);
  if (low > 0 && high > 8 * low) return logScale(values);
  return { domain: [0, high > 0 ? 1.04 * high : 1], nice: 5, ticks: 5, tickFormat: compact };
}

/** Ticks at round numbers, every one of them labelled, whether the values span a tenth or twenty decades. */
export function logScale(values: readonly number[]): ScaleOptions {
  const [least, most] = extent(values.filter((value) => value > 0));
  const room = Math.max(1.05, (most / least) ** 0.04);
  const [low, high] = [least / room, most * room];
  const decades = Math.log10(high) - Math.log10(low);
  if (decades < 0.6) return { type: 'log', domain: [low, high], ticks: 5, tickFormat: plain };
  const steps = decades < 1 ? [1, 1.5, 2, 3, 5, 7] : decades < 3 ? [1, 2, 5] : [1];
  const stride = Math.ceil(decades / 8);
  const ticks: number[] = [];
  for (let power = stride * Math.floor(Math.log10(low) / stride); power <= Math.log10(high); power += stride) {
    ticks.push(...steps.map((step) => Number(`${step}e${power}`)).filter((tick) => low <= tick && tick <= high));
  }
  return { type: 'log', domain: [low, high], ticks, tickFormat: compact };
}

/** Logarithmic, with ticks at powers of two, as rank counts tend to be. */
export function doublingScale(values: readonly number[]): ScaleOptions {
  const scale = logScale(values);
  const [low, high] = [...(scale.domain ?? [])].map(Math.log2);
  if (high - low < 2.5) return scale;
  const stride = Math.ceil((high - low) / 8);
  const ticks: number[] = [];
  for (let power = stride * Math.ceil(low / stride); power <= high; power += stride) ticks.push(2 ** power);
  return { ...scale, ticks, tickFormat: (tick) => (tick < 1 ? `1/${count(1 / tick)}` : count(tick)) };
}

/** The least and the greatest finite value; [1, 1] if there is none. */
export function extent(values: readonly number[]): [low: number, high: number] {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [1, 1];
  return [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
}
