/** The subcommand `check-scheme`. */
import { writeFileSync } from 'node:fs';
import { InputError } from '../../model/input-error.ts';
import { FILE, integer } from '../../solver/options/kinds.ts';
import { OptionError, type OptionTable } from '../../solver/options/option.ts';
import { inspectScheme } from '../../solver/schemes/load.ts';
import type { SchemeSpec } from '../../solver/schemes/spec.ts';
import { cannotWrite, requireWritable } from '../../solver/writable.ts';
import { type Command, EXIT } from '../command/command.ts';
import { toJson } from '../output/json.ts';
import { OUTPUT_OPTIONS } from '../output/output-options.ts';
import { print } from '../output/print.ts';
import { type Check, checkScheme } from './check.ts';

type Line = Record<string, unknown>;

const DEFAULT_SEEDS = 500;
const MESSAGES_SHOWN = 8;

const OPTIONS = {
  seeds: {
    kind: integer('N', { min: 1 }),
    otherwise: `${DEFAULT_SEEDS}; 1 with --seed`,
    help: 'how many seeds to try',
  },
  seed: { kind: integer('N', { min: 0, max: 2 ** 31 }), otherwise: '0', help: 'the first seed; alone, the only one' },
  trace: { kind: FILE, help: 'write every message of the failing run, or else of the last, as lines of JSON' },
  json: { ...OUTPUT_OPTIONS.json, help: 'print the verdict as JSON' },
} satisfies OptionTable;

export const checkSchemeCommand: Command<typeof OPTIONS> = {
  operands: '<SCHEME>',
  description:
    'Runs a scheme on 2 to 200 simulated ranks with wild latencies, slow ranks, stops and crashes. It passes if every ' +
    'run ends, with each box exactly once and the sequential answer. A failure names a seed that repeats it, and exits with 3.',
  groups: [{ title: 'Check', options: OPTIONS }],
  examples: ['check-scheme ./mine.mjs', 'check-scheme ./mine.mjs:batch=4 --seed 17 --trace messages.log'],
  async run([operand], { seed, seeds = seed === undefined ? DEFAULT_SEEDS : 1, trace, json }, signal) {
    const spec = operand as SchemeSpec;
    await inspectScheme(spec, 'scheme').catch((error: unknown) => {
      throw error instanceof OptionError ? new InputError(`the scheme ${error.complaint}`) : error;
    });
    if (trace !== undefined) requireWritable(trace);
    const { check, last } = await checkScheme(spec, seed ?? 0, seeds, signal);
    const lines = last?.trace() ?? [];
    if (trace !== undefined) writeTrace(trace, lines);
    print(
      `${json ? toJson({ scheme: spec, ...check }) : [...verdictOf(spec, check, lines), ...check.notes].join('\n')}\n`,
    );
    return check.status === 'passed' ? EXIT.done : EXIT.unfinished;
  },
};

function verdictOf(spec: string, check: Check, trace: Line[]): string[] {
  const { status, passedSeeds, skippedSeeds, mostRanks, failure } = check;
  if (failure) {
    const lastLines = trace.slice(-MESSAGES_SHOWN).map(describeLine);
    return [
      `Failed at seed ${failure.seed}, on ${failure.ranks} ranks: ${failure.message}.`,
      ...(lastLines.length > 0 ? ['The last messages:', ...lastLines] : []),
      `To repeat it: infimum check-scheme ${forShell(spec)} --seed ${failure.seed}`,
    ];
  }
  const passed = `${spec} passed ${passedSeeds} ${passedSeeds === 1 ? 'seed' : 'seeds'}, on up to ${mostRanks} simulated ranks.`;
  const skipped = `Given up for their many messages: ${skippedSeeds.length} more, first seed ${skippedSeeds[0]}. Do idle ranks ask without end?`;
  return [
    status === 'interrupted' ? `Interrupted. So far ${passed}` : passed,
    ...(skippedSeeds.length > 0 ? [skipped] : []),
  ];
}

function describeLine({ time, from, to, tag, bytes, ...fields }: Line): string {
  const details = Object.entries(fields).map(([name, value]) => ` ${name}=${value}`);
  return `  ${from} -> ${to}  ${tag}${details.join('')}`;
}

function forShell(word: string): string {
  return /^[\w./:=@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function writeTrace(path: string, lines: Line[]): void {
  try {
    writeFileSync(path, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  } catch (error) {
    throw new InputError(cannotWrite(path, error));
  }
}
