import { FILE, SWITCH } from '../../solver/options/kinds.ts';
import type { OptionTable } from '../../solver/options/option.ts';

export const OUTPUT_OPTIONS = {
  json: { kind: SWITCH, help: 'print the result as JSON' },
  quiet: { kind: SWITCH, help: 'show no progress and no remarks on standard error' },
  report: { kind: FILE, help: 'write a page of HTML that shows the course of the run' },
  paving: { kind: FILE, help: 'write the surviving boxes themselves as CSV, a box to a row' },
} satisfies OptionTable;
