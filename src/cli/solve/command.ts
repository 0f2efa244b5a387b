/** The subcommands `solve` and `roots`. */
import { InputError } from '../../model/input-error.ts';
import { formatResult } from '../../reports/text/text-result.ts';
import { type Extras, type Run, runProblem } from '../../solver/api/run-problem.ts';
import { runStored } from '../../solver/api/run-stored.ts';
import { SOLVE_GROUPS, SOLVE_OPTIONS } from '../../solver/options/all.ts';
import { CONSTRAINT_OPTIONS } from '../../solver/options/constraints.ts';
import { COVERING_OPTIONS } from '../../solver/options/covering.ts';
import { FILE, SWITCH } from '../../solver/options/kinds.ts';
import { type Given, type OptionGroup, type OptionTable, pickOptions } from '../../solver/options/option.ts';
import { RECIPE_OPTIONS } from '../../solver/options/recipe.ts';
import { ROOT_OPTIONS } from '../../solver/options/roots.ts';
import { builtInProblem, readProblem } from '../../solver/read-problem.ts';
import type { FitResult } from '../../solver/result/fit-result.ts';
import { whileReading } from '../../solver/run/deadline.ts';
import type { SourcedProblem } from '../../solver/sourced-problem.ts';
import type { Command, ExitStatus } from '../command/command.ts';
import { exitStatusOf } from '../command/exit-status.ts';
import { inlineProblem, isTypedInline, PROBLEM_OPTIONS } from '../command/problem-options.ts';
import { toJson } from '../output/json.ts';
import { withLiveLine } from '../output/live-line.ts';
import { checkOutputFiles, savePaving, writeOutput } from '../output/output-files.ts';
import { OUTPUT_OPTIONS } from '../output/output-options.ts';
import { print, printAside } from '../output/print.ts';
import { DEFAULT_PROBLEM } from './default-problem.ts';

const PRINT_OPTIONS = {
  stats: { kind: SWITCH, help: 'also print what each test cost and discarded, and what each rank did' },
  timeline: { kind: FILE, help: 'write what each rank did when, as Trace Event JSON, which Perfetto opens' },
} satisfies OptionTable;

type SolveFlags = typeof PROBLEM_OPTIONS & typeof OUTPUT_OPTIONS & typeof PRINT_OPTIONS & typeof SOLVE_OPTIONS;
type Expected = NonNullable<Extras['expects']>;

const GROUPS: readonly OptionGroup[] = [
  { title: 'Problem, typed inline', options: PROBLEM_OPTIONS },
  { title: 'Output', options: { ...OUTPUT_OPTIONS, ...PRINT_OPTIONS } },
  ...SOLVE_GROUPS,
];

const COMMON: readonly string[] = ['var', 'subjectTo', 'json', 'report', 'tol', 'timeLimit', 'workers'];

export const solveCommand: Command<SolveFlags> = {
  operands: '[PROBLEM]',
  description:
    'Proves an enclosure of the global optimum, and of every point that attains it. PROBLEM is a Minibex file, an ' +
    'AMPL .nl file, a JavaScript module, - for standard input, or the name of a built-in problem.',
  groups: GROUPS,
  common: [...COMMON, 'minimize', 'maximize', 'integer', 'find', 'relTol', 'checkpoint', 'resume'],
  inapplicable: Object.keys(ROOT_OPTIONS),
  examples: [
    'kow',
    "--minimize 'x^2 * sin(y) + y/10' --var 'x in [-1, 2]' --var 'y in [0, 6]' --tol 1e-9",
    'model.mbx --workers 7 --time-limit 3600 --checkpoint run.ckpt --json',
    '--resume run.ckpt --checkpoint run.ckpt',
    'siirola-4 --transport sim --workers 63 --scheme leadership --report run.html',
  ],
  run: (operands, options, signal) => solveAndPrint('objective', operands[0], options, signal),
};

export const rootsCommand: Command<SolveFlags> = {
  operands: '[PROBLEM]',
  description:
    'Encloses every solution of a system of equations and inequalities in a box. PROBLEM is a Minibex or AMPL .nl ' +
    'file without an objective, or - for standard input.',
  groups: GROUPS.map(withToleranceOfRoots),
  common: [...COMMON, 'paving', 'checkpoint', 'resume'],
  inapplicable: [
    ...['minimize', 'maximize', 'find', 'method', 'start'],
    ...Object.keys({ ...CONSTRAINT_OPTIONS, ...RECIPE_OPTIONS, ...COVERING_OPTIONS }),
  ],
  examples: [
    'roots system.mbx',
    "roots --subject-to 'x^2 + y^2 = 1' --subject-to 'y = x^3' --var 'x in [-2, 2]' --var 'y in [-2, 2]'",
  ],
  run: (operands, options, signal) => solveAndPrint('system', operands[0], options, signal),
};

function withToleranceOfRoots(group: OptionGroup): OptionGroup {
  const { tol, relTol } = group.options;
  if (!tol) return group;
  const options: OptionTable = {
    ...group.options,
    tol: { ...tol, help: 'the width at which a box without a proof is set aside' },
    relTol: { ...relTol, help: "the same, relative to the box's coordinates" },
  };
  return { ...group, options };
}

async function solveAndPrint(
  expected: Expected,
  operand: string | undefined,
  options: Given<SolveFlags>,
  signal: AbortSignal,
): Promise<ExitStatus> {
  const startedAtMs = performance.now();
  const { json, quiet, report, paving, timeline } = options;
  checkOutputFiles({ PROBLEM: operand }, options);

  const limits = { timeLimit: options.timeLimit, signal, startedAtMs };
  const problem = await withLiveLine(quiet, () =>
    whileReading(limits, () => chooseProblem(expected, operand, options)),
  );
  if (options.resume !== undefined && options.checkpoint === undefined && !quiet) {
    printAside('Resuming without --checkpoint, so further progress will not be saved.\n');
  }
  // A checkpoint knows what it holds, so `infimum --resume FILE` serves for a system too.
  const extras = { expects: problem && expected, record: (report ?? timeline) !== undefined, startedAtMs };
  const run = await withLiveLine(quiet, (onProgress) => {
    const solving = { ...pickOptions(SOLVE_OPTIONS, options), signal, onProgress };
    return problem ? runProblem(problem, solving, extras) : runStored(solving, extras);
  });
  print(json ? `${toJson(run.result)}\n` : await textOf(run, options.stats));
  if (paving !== undefined) await writeOutput(paving, run, savePaving);
  if (report !== undefined) await (await import('../../reports/run/run-report.ts')).writeRunReport(report, run);
  if (timeline !== undefined) await (await import('../../reports/run/trace-events.ts')).writeTimeline(timeline, run);
  return exitStatusOf(run.result);
}

async function textOf({ problem: { name, source }, result }: Run, withStats: boolean | undefined): Promise<string> {
  const tables = withStats ? (await import('../output/text-stats.ts')).formatStatsTables(result.stats) : [];
  if (source?.format !== 'fit') return formatResult(result, name, tables);
  return (await import('../fit/estimates-text.ts')).formatFit(result as FitResult, source, tables);
}

/** Undefined if it is to come from the checkpoint. */
async function chooseProblem(
  expected: Expected,
  operand: string | undefined,
  options: Given<SolveFlags>,
): Promise<SourcedProblem | undefined> {
  const isInline = isTypedInline(options);
  if (operand !== undefined && isInline) {
    const flags = `${expected === 'system' ? '--subject-to' : '--minimize'} or --var`;
    throw new InputError(
      `give a problem or type one inline, not both; if '${operand}' is a part of it, put it in quotes after its own ${flags}`,
    );
  }
  if (operand !== undefined) return readProblem(operand);
  if (isInline || options.resume !== undefined) return inlineProblem(options);
  if (expected === 'system') throw new InputError('give a file of equations, or type them with --subject-to and --var');
  if (!options.quiet) printAside(`No problem given, so solving the built-in ${DEFAULT_PROBLEM}. See --help.\n`);
  return builtInProblem(DEFAULT_PROBLEM);
}
