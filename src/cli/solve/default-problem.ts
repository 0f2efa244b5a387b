/** Solved when no problem is given. It must be hard enough to keep 17 ranks busy for a few seconds. */
export const DEFAULT_PROBLEM = 'morse-5';
