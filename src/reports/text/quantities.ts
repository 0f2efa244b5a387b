export { count as formatCount, duration as formatSeconds, plural } from './numbers.ts';
