/** Which heading a name of the model stands for. */

/** `Time (s)`, `Time [s]`, `Time / s`, `Time, s`, `Time in s`, `Share %` and the inches of `Bore "`. */
const UNIT = /\s*(\(.*\)|\[.*\]|\{.*\}|[/,].+|\sin\s\S+|[%"])$/;

const withoutUnit = (heading: string): string => heading.replace(UNIT, '');

/** From the closest likeness to the loosest. */
const LIKENESSES: readonly ((name: string, heading: string) => boolean)[] = [
  (name, heading) => name === heading,
  (name, heading) => name.toLowerCase() === heading.toLowerCase(),
  (name, heading) => name === withoutUnit(heading),
  (name, heading) => name.toLowerCase() === withoutUnit(heading).toLowerCase(),
];

export function countMatches(header: readonly string[], wanted: readonly string[]): number {
  return wanted.filter((name) => LIKENESSES.some((isLike) => header.some((heading) => isLike(name, heading)))).length;
}

/**
 * The headings that each name may mean: those of the closest likeness that it has to any. A heading is not offered to a
 * name if another is closer to it, since `T` and `t` may be two things.
 */
export function candidatesFor(header: readonly string[], wanted: readonly string[]): Map<string, string[]> {
  const candidates = new Map<string, string[]>();
  for (const [looseness, isLike] of LIKENESSES.entries()) {
    const taken = [...candidates.values()].flat();
    // A column `PI` or `pi (bar)` must not hide the constant.
    const open = wanted.filter((name) => !candidates.has(name) && (looseness === 0 || name !== 'pi'));
    const isOnlyClaim = (heading: string): boolean => open.filter((name) => isLike(name, heading)).length === 1;
    const free = [...new Set(header)].filter((heading) => !taken.includes(heading) && isOnlyClaim(heading));
    for (const name of open) {
      const headings = free.filter((heading) => isLike(name, heading));
      if (headings.length > 0) candidates.set(name, headings);
    }
  }
  return candidates;
}
