import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../model/input-error.ts';
import type { Study } from '../../reports/study/record.ts';
import { SOLVE_GROUPS } from '../../solver/options/all.ts';
import { FILE } from '../../solver/options/kinds.ts';
import { type Given, OptionError, type OptionTable, pickOptions } from '../../solver/options/option.ts';
import { whileReading } from '../../solver/run/deadline.ts';
import { commissionOf } from '../../study/commission.ts';
import { measuresOf } from '../../study/measures.ts';
import { checkStudyOptions, ONE_RUN_OPTIONS, STUDY_OPTIONS, SWEEP_OPTIONS } from '../../study/options.ts';
import { isPlanned, narrowedPlan } from '../../study/plan.ts';
import { readStudy } from '../../study/stored.ts';
import { carryOut } from '../../study/study.ts';
import { withSuiteExpanded } from '../../study/subjects.ts';
import type { StudyProgress } from '../../study/sweep.ts';
import { type Command, EXIT, type ExitStatus } from '../command/command.ts';
import { inlineProblem, PROBLEM_OPTIONS } from '../command/problem-options.ts';
import { OUTPUT_OPTIONS } from '../output/output-options.ts';
import { print, printAside } from '../output/print.ts';

const OWN_OPTIONS = {
  redraw: { kind: FILE, help: 'run nothing, but show this stored study.json, or the part of it that is named' },
  json: OUTPUT_OPTIONS.json,
  quiet: OUTPUT_OPTIONS.quiet,
} satisfies OptionTable;

type Options = Given<typeof STUDY_OPTIONS & typeof PROBLEM_OPTIONS & typeof OWN_OPTIONS>;

const REDRAW_OPTIONS: readonly string[] = [...Object.keys(OWN_OPTIONS), ...Object.keys(SWEEP_OPTIONS)].filter(
  (name) => name !== 'repeat' && name !== 'continue',
);

export const studyCommand: Command<typeof STUDY_OPTIONS & typeof PROBLEM_OPTIONS & typeof OWN_OPTIONS> = {
  operands: '[PROBLEM...]',
  description:
    'Measure speedup and efficiency over rank counts, and compare schemes or presets side by side. ' +
    'The name suite stands for a set of built-in problems that last long enough for that.',
  groups: [
    { title: 'Study', options: { ...SWEEP_OPTIONS, ...OWN_OPTIONS } },
    { title: 'A problem typed inline', options: PROBLEM_OPTIONS },
    ...SOLVE_GROUPS.map(({ title, options }) => ({
      title,
      options: Object.fromEntries(Object.entries(options).filter(([name]) => !ONE_RUN_OPTIONS.includes(name))),
    })).filter(({ options }) => Object.keys(options).length > 0),
  ],
  common: ['ranks', 'schemes', 'presets', 'repeat', 'out', 'continue', 'redraw', 'json', 'timeLimit', 'transport'],
  examples: [
    'study suite --out results',
    'study --out results --continue',
    'study suite --transport sim --ranks 1,16,256 --schemes distributed,distributed:mix-boxes=0,./mine.mjs',
    'study kow siirola-5 --preset tapamo --transport sim --ranks 1,4,16,64 --schemes all --out results',
    'study h6 levy-7 --ranks 1 --presets hansen,tapamo,auto',
    'study --redraw results/study.json kow --schemes distributed,leadership --out two-schemes',
  ],

  async run(operands: string[], options: Options, signal: AbortSignal): Promise<ExitStatus> {
    const result = await (options.redraw === undefined
      ? runAsTold(operands, options, signal)
      : redraw(options.redraw, operands, options));
    if (options.json) {
      print(`${JSON.stringify(result, null, 2)}\n`);
      const { warningsOf } = await import('../../reports/study/remarks.ts');
      if (!options.quiet) for (const warning of warningsOf(result)) printAside(`${warning}\n`);
    } else {
      const { formatStudy } = await import('./text.ts');
      const page = options.out === undefined ? options.report : join(options.out, 'index.html');
      const pointer = page !== undefined && result.runs.length > 0 ? `\n\nFigures and tables: ${page}` : '';
      print(`${formatStudy(result, process.stdout.columns)}${pointer}\n`);
    }
    if (result.runs.some(({ verdict }) => verdict === 'contradicts')) return EXIT.ourFault;
    const wasCutShort = !result.complete && options.redraw === undefined;
    return wasCutShort || result.runs.some(({ status }) => status === 'stopped') ? EXIT.unfinished : EXIT.done;
  },
};

async function runAsTold(operands: string[], options: Options, signal: AbortSignal): Promise<Study> {
  const inline = await inlineProblem(options);
  const subjects = inline === undefined ? operands : [...operands, inline];
  const mayInherit = options.continue && (options.out === undefined || existsSync(join(options.out, 'study.json')));
  if (subjects.length === 0 && !mayInherit) {
    const cause = options.continue ? `${options.out} holds no study.json to continue, so ` : '';
    throw new InputError(`${cause}name the problems to study, as in: infimum study suite`);
  }
  const given = checkStudyOptions(pickOptions(STUDY_OPTIONS, options));
  const commission = await whileReading({ signal, startedAtMs: performance.now() }, () =>
    commissionOf(subjects, given),
  );
  // On a terminal, it takes the place of the progress bar.
  const tell = (remark: string): void => printAside(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${remark}\n`);
  const run = (onProgress?: (progress: StudyProgress) => void): Promise<Study> =>
    carryOut(commission, given, { signal, onProgress }, tell);
  return options.quiet ? run() : (await import('./text.ts')).withProgressBar(run);
}

async function redraw(path: string, problems: string[], options: Options): Promise<Study> {
  const stray = Object.keys(options).find((name) => !REDRAW_OPTIONS.includes(name));
  if (stray !== undefined) throw new OptionError(stray, 'has no effect with --redraw, which runs nothing');
  const stored = await readStudy(path);
  const plan = narrowedPlan(stored.plan, withSuiteExpanded(problems), options);
  const runs = stored.runs.filter((run) => isPlanned(run, plan));
  const narrowed = { ...stored, plan, ...measuresOf(plan, runs), runs };
  // The JSON and the CSV are not written: in the study's own folder, a part would replace the whole.
  const { prepare, saveFigures } = await import('../../study/output.ts');
  await prepare(options);
  await saveFigures(narrowed, options);
  return narrowed;
}
