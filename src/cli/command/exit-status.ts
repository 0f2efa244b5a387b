import type { Status } from '../../search/search.ts';
import { EXIT, type ExitStatus } from './command.ts';

export function exitStatusOf({ status }: { readonly status: Status }): ExitStatus {
  return status === 'solved' || status === 'unproved' || status === 'infeasible' ? EXIT.done : EXIT.unfinished;
}
