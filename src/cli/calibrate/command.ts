/** The subcommand `calibrate`. */
import { SEARCH_OPTIONS } from '../../solver/options/all.ts';
import { integer, oneOf, real } from '../../solver/options/kinds.ts';
import { flagOf, type OptionTable, pickOptions, withDefaults } from '../../solver/options/option.ts';
import { RANK_OPTIONS } from '../../solver/options/ranks.ts';
import { readProblem } from '../../solver/read-problem.ts';
import { type Command, EXIT } from '../command/command.ts';
import { toJson } from '../output/json.ts';
import { OUTPUT_OPTIONS } from '../output/output-options.ts';
import { print, printAside } from '../output/print.ts';
import { type Calibration, calibrate, type Workload } from './calibration.ts';

/** One that lives in the formula's passes, and one that lives in the default search's bounds. */
const DEFAULT_WORKLOADS = [
  { name: 'siirola-6', options: { preset: 'tapamo' } },
  { name: 'morse-5', options: {} },
] as const;
/** More would claim a precision that no timing has. */
const DIGITS = 3;

/** Two ranks on the two threads of one core slow each other by less. */
const SUSPECT_CROWDING = 1.8;
const CROWDED = 'The ranks did not each have a core. If other programs were running, calibrate again without them.';

const OWN_OPTIONS = {
  transport: {
    ...RANK_OPTIONS.transport,
    kind: oneOf(['threads', 'cluster', 'mpi']),
    help: 'the transport to measure',
  },
  workers: {
    kind: integer('N', { min: 1 }),
    default: 1,
    help: 'the workers that are busy beside the root while crowding is measured',
  },
  mpiLibrary: RANK_OPTIONS.mpiLibrary,
  seconds: { kind: real('S', { min: 0.1, max: 600 }), default: 0.4, help: 'the length of each timed run' },
  json: { ...OUTPUT_OPTIONS.json, help: "print the library's options as JSON" },
  quiet: OUTPUT_OPTIONS.quiet,
} satisfies OptionTable;

export const calibrateCommand: Command<typeof OWN_OPTIONS & typeof SEARCH_OPTIONS> = {
  operands: '[PROBLEM...]',
  description:
    'Times work and messages on this machine, which should be quiet, and prints the options that make the simulator ' +
    'match it. Give them to solve or study. Name your own problems to match those in particular.',
  groups: [
    { title: 'Calibration', options: OWN_OPTIONS },
    { title: 'Search, for the problems named', options: SEARCH_OPTIONS },
  ],
  common: [...Object.keys(OWN_OPTIONS), 'preset'],
  examples: ['calibrate', 'calibrate kow --preset tapamo --transport cluster --json'],
  async run(names, given, signal) {
    const { transport, workers, seconds } = withDefaults(OWN_OPTIONS, given);
    const options = pickOptions(SEARCH_OPTIONS, given);
    const named = names.length > 0 ? names.map((name) => ({ name, options })) : DEFAULT_WORKLOADS;
    const workloads: Workload[] = [];
    for (const { name, options } of named) workloads.push({ problem: await readProblem(name), options });
    if (!given.quiet) printAside(`Timing ${named.map(({ name }) => name).join(', ')} and messages...\n`);
    try {
      const costs = rounded(await calibrate(workloads, { options: { transport, workers, signal }, seconds }));
      const flags = Object.entries(costs).map(([name, value]) => `${flagOf(name)} ${value}`);
      print(`${given.json ? toJson(costs) : flags.join(' ')}\n`);
      if (costs.simCrowding > SUSPECT_CROWDING) printAside(`${CROWDED}\n`);
      return EXIT.done;
    } catch (error) {
      if (signal.aborted) return EXIT.unfinished;
      throw error;
    }
  },
};

function rounded(costs: Calibration): Record<string, number> {
  return Object.fromEntries(Object.entries(costs).map(([name, value]) => [name, Number(value.toPrecision(DIGITS))]));
}
