/** What a command line says about MPI. It is read before all else, since every rank must decide alike whether to join. */
import type { MpiWishes } from '../transports/mpi/mpi.ts';
import { printAside } from './output/print.ts';

/** These solve nothing on real ranks, so a single rank of a launch may run them. */
const LOCAL_COMMANDS: readonly string[] = ['help', 'problems', 'check-scheme'];
const LOCAL_FLAGS: readonly string[] = ['--help', '--help-all', '-h', '--version', '-v'];

export function mpiWishesIn(args: readonly string[]): MpiWishes {
  if (LOCAL_COMMANDS.includes(args[0]) || isAsking(args)) return { isWanted: false };
  const words = args.includes('-AMPL') ? asFlags([process.env.infimum_options ?? '', ...args]) : args;
  const transport = valueAfter('--transport', words);
  return {
    library: valueAfter('--mpi-library', words),
    isWanted: transport === undefined ? undefined : transport === 'mpi',
    warn: (message) => printAside(`infimum: warning: ${message}\n`),
  };
}

/** In `--minimize -h` it is a formula. */
function isAsking(args: readonly string[]): boolean {
  return args.some((word, at) => LOCAL_FLAGS.includes(word) && !/^--(minimize|maximize)$/.test(args[at - 1]));
}

/** AMPL spells an option `key=value` or `key value`. */
function asFlags(settings: readonly string[]): string[] {
  const pairs = settings.join(' ').matchAll(/\b(transport|mpi[-_]?library)[\s=]+["']?([^\s"']+)/gi);
  return Array.from(pairs, ([, key, value]) => `${/^t/i.test(key) ? '--transport' : '--mpi-library'}=${value}`);
}

function valueAfter(flag: string, words: readonly string[]): string | undefined {
  const at = words.findLastIndex((word) => word === flag || word.startsWith(`${flag}=`));
  if (at < 0) return undefined;
  return words[at] === flag ? words[at + 1] : words[at].slice(flag.length + 1);
}
