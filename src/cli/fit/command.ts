/** The subcommand `fit`. */
import { writeFile } from 'node:fs/promises';
import { FIT_REL_TOL } from '../../fit/tolerance.ts';
import { InputError } from '../../model/input-error.ts';
import { plural } from '../../reports/text/quantities.ts';
import { formatResult } from '../../reports/text/text-result.ts';
import { type FitRun, runFit } from '../../solver/api/run-fit.ts';
import { SOLVE_GROUPS, SOLVE_OPTIONS } from '../../solver/options/all.ts';
import { FIT_OPTIONS } from '../../solver/options/fit.ts';
import { FILE, text } from '../../solver/options/kinds.ts';
import { type Given, type OptionGroup, type OptionTable, pickOptions } from '../../solver/options/option.ts';
import type { Command, ExitStatus } from '../command/command.ts';
import { exitStatusOf } from '../command/exit-status.ts';
import { PROBLEM_OPTIONS } from '../command/problem-options.ts';
import { toJson } from '../output/json.ts';
import { withLiveLine } from '../output/live-line.ts';
import { checkOutputFiles, savePaving, writeOutput } from '../output/output-files.ts';
import { OUTPUT_OPTIONS } from '../output/output-options.ts';
import { print } from '../output/print.ts';

const MODEL_OPTIONS = {
  model: { kind: text('EQUATION'), help: "the model, in the names of the columns, as in 'y = a*exp(-b*t)'" },
  var: { ...PROBLEM_OPTIONS.var, help: "a parameter and its bounds, as in 'a in [0, 10]'; may be repeated" },
  ...FIT_OPTIONS,
} satisfies OptionTable;

const FIT_OUTPUT_OPTIONS = {
  ...OUTPUT_OPTIONS,
  report: { kind: FILE, help: 'write a page of HTML with the data, the curve and the residuals' },
} satisfies OptionTable;

type Table = typeof MODEL_OPTIONS & typeof FIT_OUTPUT_OPTIONS & typeof SOLVE_OPTIONS;

export const fitCommand: Command<Table> = {
  operands: '<DATA>',
  description:
    'Proves the globally best least-squares fit of a model to data. DATA is a CSV file whose header names the ' +
    'columns, or - for standard input.',
  groups: [
    { title: 'Model', options: MODEL_OPTIONS },
    { title: 'Output', options: FIT_OUTPUT_OPTIONS },
    ...SOLVE_GROUPS.map(withFitDefaults),
  ],
  examples: [
    "fit decay.csv --model 'y = a*exp(-b*t)' --var 'a in [0, 10]' --var 'b in [0, 5]' --report fit.html",
    `fit rates.csv --model '"Rate (1/s)" = v*s/(k + s)' --var 'v in [0, 9]' --var 'k in [0, 2]' --weight '1/sd^2'`,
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
  const { model, var: variables, json, quiet, report, paving } = options;
  if (model === undefined) throw new InputError("give the model, as in --model 'y = a*exp(-b*t)'");
  if (variables === undefined) throw new InputError("give the bounds of each parameter, as in --var 'a in [0, 10]'");
  checkOutputFiles({ DATA: data }, options);

  const given = { ...pickOptions(SOLVE_OPTIONS, options), ...pickOptions(FIT_OPTIONS, options) };
  const run = await withLiveLine(quiet, (onProgress) =>
    runFit(data, model, variables, { ...given, signal, onProgress }),
  );
  const { result, source } = run;
  print(
    json
      ? `${toJson(result)}\n`
      : formatResult(result, `${source.name}, sum of squares over ${plural(result.rows, 'row')}`),
  );
  if (paving !== undefined) await writeOutput(paving, run, savePaving);
  if (report !== undefined) await writeOutput(report, run, saveReport);
  return exitStatusOf(result);
}

async function saveReport(path: string, run: FitRun): Promise<void> {
  await writeFile(path, (await import('../../reports/fit/report.ts')).fitReport(run));
}
