/** From the words of a command line to an exit status. */
import { InputError } from '../model/input-error.ts';
import { Stopped } from '../model/stopping.ts';
import { CrashError } from '../solver/errors.ts';
import { flagOf, OptionError } from '../solver/options/option.ts';
import { packageVersion } from '../solver/package-files.ts';
import { assembleRank } from '../solver/run/assemble.ts';
import { enterMpi } from '../transports/mpi/mpi.ts';
import { readArguments } from './command/arguments.ts';
import { EXIT, type ExitStatus } from './command/command.ts';
import { COMMANDS, DEFAULT_COMMAND } from './commands.ts';
import { catchInterrupts } from './interrupts.ts';
import { mpiWishesIn } from './mpi-wishes.ts';
import { print, printAside } from './output/print.ts';

export async function main(args: string[]): Promise<ExitStatus> {
  try {
    // Before all that can fail, or the other ranks would wait for this one for ever.
    if ((await enterMpi(assembleRank, mpiWishesIn(args))) === 'served') process.exit(EXIT.done);
    const interrupts = catchInterrupts(args);
    const status = await dispatch(args, interrupts.signal).catch((error) => reportStop(error, args));
    return interrupts.sawCtrlC ? EXIT.interrupted : status;
  } catch (error) {
    printAside(`infimum: ${describeFailure(error)}\n`);
    return error instanceof InputError ? EXIT.badInput : EXIT.ourFault;
  }
}

async function dispatch(args: string[], signal: AbortSignal): Promise<ExitStatus> {
  if (args.includes('-AMPL')) return (await import('./ampl/protocol.ts')).runAmpl(args, signal);
  if (args[0] === 'help') return dispatch([...args.slice(1), '--help'], signal);
  const isNamed = Object.hasOwn(COMMANDS, args[0]);
  const name = isNamed ? args[0] : DEFAULT_COMMAND;
  const command = await COMMANDS[name].load();
  const request = isNamed ? readArguments(command, args.slice(1)) : readArguments(command, args, Object.keys(COMMANDS));
  if (typeof request === 'object') return command.run(request.operands, request.options, signal);
  if (request === 'version') print(`infimum ${packageVersion()}\n`);
  else print((await import('./help.ts')).helpOf(name, command, request === 'help-all', process.stdout.columns));
  return EXIT.done;
}

/** A run that ends before its problem is read has not even a box to report. */
function reportStop(error: unknown, args: readonly string[]): ExitStatus {
  if (!(error instanceof Stopped)) throw error;
  const note = `The run was stopped while ${error.phase}, before it had a result.`;
  const result = { status: 'stopped', verified: false, variables: [], solutions: [], notes: [note] };
  if (args.includes('--json')) print(`${JSON.stringify(result)}\n`);
  printAside(`infimum: ${error.message}, before it had a result\n`);
  return EXIT.unfinished;
}

function describeFailure(error: unknown): string {
  if (error instanceof OptionError) return `the option ${flagOf(error.option)} ${error.complaint}`;
  if (error instanceof InputError || error instanceof CrashError) return error.message;
  return `internal error; please report it with the problem and this trace\n${(error as Error)?.stack ?? error}`;
}
