/** On in the tests, which also run a core with its assertions and its bounds checks. The build turns it off. */
export const IS_CHECKED: boolean = process.env.INFIMUM_CHECKED === '1';

export function invariant(holds: boolean, statement: string): void {
  if (IS_CHECKED && !holds) throw new Error(`broken invariant: ${statement}`);
}
