import type { Command } from './command/command.ts';
import { rootsCommand, solveCommand } from './solve/command.ts';

export interface Listing {
  /** For the list in the help. */
  readonly summary: string;
  load(): Command | Promise<Command>;
}

export const DEFAULT_COMMAND = 'solve';

export const COMMANDS: Readonly<Record<string, Listing>> = {
  solve: { summary: 'prove a global minimum or maximum (the default)', load: () => solveCommand },
  roots: { summary: 'enclose every solution of a system of equations', load: () => rootsCommand },
  fit: {
    summary: 'prove the best least-squares fit of a model to data',
    load: async () => (await import('./fit/command.ts')).fitCommand,
  },
  study: {
    summary: 'measure speedup, and compare schemes or presets',
    load: async () => (await import('./study/command.ts')).studyCommand,
  },
  'check-scheme': {
    summary: 'put a load-balancing scheme of your own through a hostile simulation',
    load: async () => (await import('./check-scheme/command.ts')).checkSchemeCommand,
  },
  calibrate: {
    summary: "fit the simulator's costs to this machine",
    load: async () => (await import('./calibrate/command.ts')).calibrateCommand,
  },
  problems: {
    summary: 'list the built-in problems',
    load: async () => (await import('./problems/command.ts')).problemsCommand,
  },
};
