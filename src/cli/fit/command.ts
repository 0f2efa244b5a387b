/** The subcommand `fit`. */
import { FIT_REL_TOL } from '../../fit/tolerance.ts';
import { InputError } from '../../model/input-error.ts';
import { saveText } from '../../reports/text/save.ts';
import { runFit } from '../../solver/api/run-fit.ts';
import { SOLVE_GROUPS, SOLVE_OPTIONS } from '../../solver/options/all.ts';
import { DATA_OPTIONS, FIT_OPTIONS, LOSS_OPTIONS } from '../../solver/options/fit.ts';
import { FILE, repeated, SWITCH, text } from '../../solver/options/kinds.ts';
import { type Given, type OptionGroup, type OptionTable, pickOptions } from '../../solver/options/option.ts';
import { ROOT_OPTIONS } from '../../solver/options/roots.ts';
import { requireWritable } from '../../solver/writable.ts';
import type { Command, ExitStatus } from '../command/command.ts';
import { exitStatusOf } from '../command/exit-status.ts';
import { PROBLEM_OPTIONS } from '../command/problem-options.ts';
import { requireDistinctFiles } from '../output/distinct-files.ts';
import { toJson } from '../output/json.ts';
import { withLiveLine } from '../output/live-line.ts';
import { checkOutputFiles, savePaving, writeOutput } from '../output/output-files.ts';
import { OUTPUT_OPTIONS } from '../output/output-options.ts';
import { print } from '../output/print.ts';
import { formatFit } from './estimates-text.ts';

const MODEL_OPTIONS = {
  model: {
    kind: repeated(text('EQUATION')),
    help: "the model, in the names of the columns, as in 'y = a*exp(-b*t)'; repeat it for several responses",
  },
  var: {
    ...PROBLEM_OPTIONS.var,
    help: "a parameter and its bounds, as in 'a in [0, 10]'; a linear one needs only its name; may be repeated",
  },
  ...LOSS_OPTIONS,
} satisfies OptionTable;

const FIT_OUTPUT_OPTIONS = {
  ...OUTPUT_OPTIONS,
  report: { kind: FILE, help: 'write a page of HTML with the data, the curve and the residuals' },
  residuals: { kind: FILE, help: 'write each row with its prediction and its residual as CSV' },
  stats: { kind: SWITCH, help: 'also print what each test cost and discarded, and what each rank did' },
  timeline: { kind: FILE, help: 'write what each rank did when, as Trace Event JSON, which Perfetto opens' },
} satisfies OptionTable;

type Table = typeof MODEL_OPTIONS & typeof DATA_OPTIONS & typeof FIT_OUTPUT_OPTIONS & typeof SOLVE_OPTIONS;

export const fitCommand: Command<Table> = {
  operands: '<DATA>',
  description:
    'Proves the globally best least-squares fit of a model to data. DATA is a CSV or .xlsx file whose header ' +
    'names the columns, or - for standard input.',
  groups: [
    { title: 'Model', options: MODEL_OPTIONS },
    { title: 'Data', options: DATA_OPTIONS },
    { title: 'Output', options: FIT_OUTPUT_OPTIONS },
    ...SOLVE_GROUPS.map(withFitDefaults),
  ],
  common: [
    ...['model', 'var', 'weight', 'loss', 'subjectTo', 'confidence', 'sheet', 'skipMissing'],
    ...['json', 'report', 'residuals', 'timeLimit', 'workers'],
  ],
  inapplicable: ['integer', 'binary', ...Object.keys(ROOT_OPTIONS)],
  examples: [
    "fit decay.csv --model 'y = a*exp(-b*t)' --var 'a in [0, 10]' --var 'b in [0, 5]' --report fit.html",
    `fit rates.csv --model '"Rate (1/s)" = v*s/(k + s)' --var 'v in [0, 9]' --var 'k in [0, 2]' --weight '1/sd^2'`,
    "fit log.xlsx --model 'y = a*exp(-b*t) + c' --var 'a, c' --var 'b in [0.1, 5]' --confidence 0.95 --skip-missing",
  ],
  run: fitAndPrint,
};

function withFitDefaults(group: OptionGroup): OptionGroup {
  const { tol, relTol } = group.options;
  if (!tol) return group;
  const options: OptionTable = {
    ...group.options,
    tol: { ...tol, default: undefined, otherwise: 'from the scale of the data' },
    relTol: { ...relTol, default: undefined, otherwise: `${FIT_REL_TOL.toExponential()}, or 0 with --tol` },
  };
  return { ...group, options };
}

async function fitAndPrint([data]: string[], options: Given<Table>, signal: AbortSignal): Promise<ExitStatus> {
  const { model, var: variables, json, quiet, report, paving, residuals, timeline } = options;
  if (model === undefined) throw new InputError("give the model, as in --model 'y = a*exp(-b*t)'");
  if (variables === undefined) throw new InputError("give the bounds of each parameter, as in --var 'a in [0, 10]'");
  checkOutputFiles({ DATA: data, '--residuals': residuals }, options);
  requireDistinctFiles({ '--resume': options.resume, '--residuals': residuals });
  if (residuals !== undefined) requireWritable(residuals);

  const given = { ...pickOptions(SOLVE_OPTIONS, options), ...pickOptions(FIT_OPTIONS, options) };
  // Each but the last gets one semicolon, on a line of its own if the text may end in a comment.
  const equations = model.reduce(
    (all, next) => `${all.replace(/;\s*$/, '')}${all.includes('\n') ? '\n' : ''}; ${next}`,
  );
  const run = await withLiveLine(quiet, (onProgress) =>
    runFit(data, equations, variables, { ...given, signal, onProgress }, timeline !== undefined),
  );
  const { result, source } = run;
  const tables = options.stats ? (await import('../output/text-stats.ts')).formatStatsTables(result.stats) : [];
  print(json ? `${toJson(result)}\n` : formatFit(result, source, tables));
  if (paving !== undefined) await writeOutput(paving, run, savePaving);
  if (residuals !== undefined) await writeOutput(residuals, run, (await import('./residuals.ts')).writeResiduals);
  if (report !== undefined) await saveText(report, (await import('../../reports/fit/report.ts')).fitReport(run));
  if (timeline !== undefined) await (await import('../../reports/run/trace-events.ts')).writeTimeline(timeline, run);
  return exitStatusOf(result);
}
