/** For each unit of the plain search's effort, elimination gets this much while its bound is the better one. */
export const LEADING_SHARE: number = 16;
