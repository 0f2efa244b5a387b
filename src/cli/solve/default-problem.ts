/** Solved when no problem is given. It lasts about 10 s on one thread, so that 16 cores have something to show. */
export const DEFAULT_PROBLEM = 'morse-5-far';
