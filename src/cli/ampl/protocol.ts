/** `infimum stub.nl -AMPL key=value ...`: how AMPL, Pyomo and JuMP call a solver. */
import { writeFile } from 'node:fs/promises';
import { readSource } from '../../formats/files.ts';
import { readHeader } from '../../formats/nl/header.ts';
import { Lines } from '../../formats/nl/lines.ts';
import { SourceText } from '../../formats/text/source-text.ts';
import { InputError } from '../../model/input-error.ts';
import { Stopped } from '../../model/stopping.ts';
import { runProblem } from '../../solver/api/run-problem.ts';
import { type GivenOptions, SOLVE_OPTIONS } from '../../solver/options/all.ts';
import { OptionError, readOptions } from '../../solver/options/option.ts';
import type { Result } from '../../solver/result/result.ts';
import { whileReading } from '../../solver/run/deadline.ts';
import { loadProblem, type NlSource } from '../../solver/source.ts';
import { requireWritable } from '../../solver/writable.ts';
import { EXIT, type ExitStatus } from '../command/command.ts';
import { writeOutput } from '../output/output-files.ts';
import { print } from '../output/print.ts';
import { solutionFile, solveMessage, unreadMessage } from './solution.ts';

/** AMPL passes options in this variable alone. The command line overrides it. */
const OPTIONS_VARIABLE = 'infimum_options';
/** `key=value`, `key="a value"`, `key value` or a bare `key`. */
const SETTING = /([^\s=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*))|\s+([^\s=]+)(?=\s|$)(?!\s*=))?/g;

export async function runAmpl(args: readonly string[], signal: AbortSignal): Promise<ExitStatus> {
  const startedAtMs = performance.now();
  const [operand, ...words] = args.filter((word) => word !== '-AMPL');
  if (operand === undefined) throw new InputError('give the problem first, as in: infimum stub.nl -AMPL tol=1e-9');
  const stub = operand.replace(/\.nl$/, '');
  const [name, answerPath] = [`${stub}.nl`, `${stub}.sol`];
  // The answer holds one point, so the other optimizers are not worth the search.
  const options: GivenOptions = { find: 'value', ...optionsOf(process.env[OPTIONS_VARIABLE] ?? '', words) };
  const source = (await readSource(name)) as NlSource;
  const problem = await whileReading({ timeLimit: options.timeLimit, signal, startedAtMs }, () =>
    loadProblem({ ...source, seeksPoint: true }),
  ).catch(unlessStopped);
  requireWritable(answerPath);

  const result = problem && ((await runProblem(problem, { ...options, signal }, { startedAtMs })).result as Result);
  const header = readHeader(new Lines(new SourceText(name, source.text)));
  const message = result ? solveMessage(result, header, options.timeLimit) : unreadMessage(!signal.aborted);
  await writeOutput(answerPath, solutionFile(message, result ?? { status: 'stopped', point: null }, header), writeFile);
  print(`${message}\n`);
  // The status is in the file. Clients take any other exit status for a crash.
  return EXIT.done;
}

function unlessStopped(error: unknown): undefined {
  if (!(error instanceof Stopped)) throw error;
}

export function optionsOf(variable: string, words: readonly string[]): GivenOptions {
  const inVariable = [...variable.matchAll(SETTING)].map(([, key, ...values]): [string, string] => [
    key,
    values.find((value) => value !== undefined) ?? 'true',
  ]);
  const onCommandLine = words.map((word): [string, string] => {
    const at = word.indexOf('=');
    return at < 0 ? [word, 'true'] : [word.slice(0, at), word.slice(at + 1)];
  });
  try {
    return readOptions(SOLVE_OPTIONS, [...inVariable, ...onCommandLine]);
  } catch (error) {
    // Here an option is no flag, so it is not spelt as one.
    throw error instanceof OptionError ? new InputError(error.message) : error;
  }
}
