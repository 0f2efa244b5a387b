// Runs a peer and infimum on the same files, one after the other, and times the whole processes.
import { readdirSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { drawSolvedAgainstTime } from './figure.ts';
import { type Comparison, disagree, type Peer, runInfimum, toleranceOf } from './runs.ts';

/** Reads the command line, and prints the comparison. */
export function compareWith(peer: Peer): void {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      limit: { type: 'string', default: String(peer.defaultLimit) },
      figure: { type: 'string' },
      slow: { type: 'string', default: '1' },
    },
  });
  const [program, ...folders] = positionals;
  if (folders.length === 0) {
    const script = basename(process.argv[1]);
    console.error(`usage: ${script} ${peer.program} [--limit SECONDS] [--slow SECONDS] [--figure FILE.svg] FOLDER...`);
    process.exit(2);
  }
  const [limit, slowSeconds] = [Number(values.limit), Number(values.slow)];
  const columns = `${'problem'.padEnd(24)}${`${peer.name} s`.padStart(10)} infimum s    ratio`;
  console.log(`${columns}    (* not solved; counted as the limit, ${limit} s)`);
  const sets = folders.map((folder) => {
    const set = { title: basename(folder), rows: compare(peer, resolve(program), folder, limit) };
    summarize(peer, set.title, set.rows, slowSeconds);
    return set;
  });
  const all = sets.flatMap(({ rows }) => rows);
  if (sets.length > 1) summarize(peer, 'Together', all, slowSeconds);
  if (values.figure) writeFileSync(values.figure, drawSolvedAgainstTime(peer.name, sets, limit));
  process.exitCode = all.some((row) => disagree(row, peer.slack)) ? 1 : 0;
}

function compare(peer: Peer, program: string, folder: string, limit: number): Comparison[] {
  const files = readdirSync(folder).filter((file) => peer.files.test(file));
  return files.sort().map((file) => {
    const [path, name] = [resolve(join(folder, file)), file.replace(/\.\w+$/, '')];
    const tolerance = toleranceOf(folder, name);
    const row = { name, peer: peer.run(program, path, tolerance, limit), infimum: runInfimum(path, tolerance, limit) };
    const cells = [row.peer, row.infimum].map(({ seconds, solved }) =>
      `${seconds.toFixed(3)}${solved ? ' ' : '*'}`.padStart(10),
    );
    const ratio = (row.peer.seconds / row.infimum.seconds).toFixed(1);
    const warning = disagree(row, peer.slack) ? `  DISAGREE: ${row.peer.value} against ${row.infimum.value}` : '';
    console.log(`${name.padEnd(24)}${cells.join('')}${ratio.padStart(9)}${warning}`);
    return row;
  });
}

function summarize({ name, slack }: Peer, title: string, rows: readonly Comparison[], slowSeconds: number): void {
  const slow = rows.filter(({ peer }) => peer.seconds >= slowSeconds);
  const ratios = slow.map(({ peer, infimum }) => peer.seconds / infimum.seconds);
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  const solved = (solver: 'peer' | 'infimum'): number => rows.filter((row) => row[solver].solved).length;
  console.log(
    `\n${title}: of ${rows.length} problems ${name} solves ${solved('peer')}, and infimum ${solved('infimum')}.`,
  );
  if (slow.length > 0) {
    console.log(
      `On the ${slow.length} that take ${name} ${slowSeconds} s or more, its time over ours has a geometric mean of`,
    );
    console.log(`${mean.toFixed(1)}, and is at least ${Math.min(...ratios).toFixed(1)}.`);
  }
  console.log(`${rows.filter((row) => disagree(row, slack)).length} enclosures disagree.\n`);
}
