/** When a run ends, and what it leaves for the next. */
import { FILE, integer, real } from './kinds.ts';
import type { OptionTable } from './option.ts';

export const LIMIT_OPTIONS = {
  timeLimit: { kind: real('S', { min: 0 }), help: 'stop after this many seconds, with a wider but true result' },
  maxBoxes: { kind: integer('N', { min: 0 }), help: 'stop after this many boxes, counted over all ranks' },
  memory: {
    kind: real('MB', { above: 0 }),
    otherwise: 'a quarter of the memory that the process may use',
    help: 'megabytes for the stored boxes of all ranks together; near the cap the search turns depth-first',
  },
} satisfies OptionTable;

export const CHECKPOINT_OPTIONS = {
  checkpoint: { kind: FILE, help: 'save the search here: on a timer, at a limit, and when interrupted' },
  checkpointEvery: { kind: real('S', { above: 0 }), default: 60, help: 'the seconds between checkpoints' },
  resume: { kind: FILE, help: 'continue from this checkpoint' },
} satisfies OptionTable;
