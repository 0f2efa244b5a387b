// Follows a page as its reader would: saves its files and runs its commands, in an empty folder that sees the build.
import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { COMMAND, scratchFolder } from '../support/command.ts';
import { type Block, blocksOf, ROOT } from './markdown.ts';

export interface Step {
  readonly code: string;
  readonly printed: string;
  /** The block below it, if that shows its output. */
  readonly shown?: Block;
}

/** As the last line of an output, it stands for the rest. */
export const MORE = '…';
export const HAS_PYOMO = spawnSync('python3', ['-c', 'import pyomo']).status === 0;

/** The caller removes the folder, which holds what the commands wrote. */
export function follow(page: string) {
  const scratch = scratchFolder();
  const { folder, pathOf } = scratch;
  for (const name of ['node_modules', 'bin']) mkdirSync(pathOf(name));
  symlinkSync(ROOT, pathOf('node_modules/infimum'));
  symlinkSync(COMMAND, pathOf('bin/infimum'));
  for (const name of ['dist', 'examples']) symlinkSync(join(ROOT, name), pathOf(name));
  const PATH = [pathOf('bin'), dirname(process.execPath), process.env.PATH].join(delimiter);

  const run = (program: string, ...args: string[]): string => {
    const env = { ...process.env, NO_COLOR: '1', PATH };
    const { status, stdout, stderr } = spawnSync(program, args, {
      cwd: folder,
      env,
      encoding: 'utf8',
      timeout: 100_000,
    });
    if (status === 0) return stdout;
    scratch.remove();
    throw new Error(`${page}: ${args.at(-1)}\nended with status ${status}\n${stderr}`);
  };
  const blocks = blocksOf(page);
  const steps = blocks.flatMap(({ language, code, lead }, i): Step[] => {
    const file = /Save\sthis\sas\s`(.+)`:\s*$/.exec(lead)?.[1];
    if (file) writeFileSync(pathOf(file), code);
    if (file || language === 'text' || code.startsWith('npm ')) return [];
    const printed = language === 'js' ? run('node', '--input-type=module', '--eval', code) : run('sh', '-ec', code);
    return [{ code, printed, shown: blocks[i + 1]?.language === 'text' ? blocks[i + 1] : undefined }];
  });
  return { ...scratch, steps };
}

/** As much of an output as the page shows. */
export function excerptOf(printed: string, shown: string): string {
  const lines = shown.trimEnd().split('\n');
  if (lines.at(-1) !== MORE) return printed;
  return [...printed.split('\n').slice(0, lines.length - 1), MORE, ''].join('\n');
}
