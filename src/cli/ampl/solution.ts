/** The .sol file that answers an .nl file. See docs/guides/ampl.md. */
import type { Header } from '../../formats/nl/header.ts';
import { exactEnds } from '../../reports/text/bounds-text.ts';
import { formatStats } from '../../reports/text/text-result.ts';
import type { Status } from '../../search/search.ts';
import { packageVersion } from '../../solver/package-files.ts';
import type { Result } from '../../solver/result/result.ts';

/** AMPL's `solve_result_num`. */
const CODES: Readonly<Record<Status, readonly [withPoint: number, without: number]>> = {
  solved: [0, 500],
  imprecise: [100, 501],
  unproved: [101, 502],
  infeasible: [200, 200],
  unbounded: [300, 300],
  stopped: [400, 470],
};

/** The format has no field for the objective, so its enclosure goes here. */
export function solveMessage(result: Result, header: Header, timeLimit: number | undefined): string {
  const { status, verified, sense, value, point, notes, stats } = result;
  // JuMP looks for these very words.
  const isOutOfTime = status === 'stopped' && timeLimit !== undefined && stats.seconds >= timeLimit;
  const reason = isOutOfTime ? ` at the time limit, ${point ? 'feasible solution' : 'without a solution'}` : '';
  const words = status === 'unbounded' && !result.diverges ? 'possibly unbounded' : status + reason;
  const verdict = result.equalities === 'relaxed' ? `${words}, with the equalities relaxed` : words;
  const optimum = `${verified ? 'global' : 'estimated'} ${sense === 'maximize' ? 'maximum' : 'minimum'}`;
  const enclosure = value && header.objectives > 0 ? `; ${optimum} in [${exactEnds(value).join(', ')}]` : '';
  // An empty line would end the message.
  const remarks = notes.map((note) => note.replace(/\s+/g, ' '));
  return [`infimum ${packageVersion()}: ${verdict}${enclosure}`, ...remarks, formatStats(stats)].join('\n');
}

/** For a run that ended before its problem was read. */
export function unreadMessage(isOutOfTime: boolean): string {
  return `infimum ${packageVersion()}: stopped while reading${isOutOfTime ? ', at the time limit' : ''}, without a solution`;
}

export function solutionFile(
  message: string,
  { status, point }: Pick<Result, 'status' | 'point'>,
  header: Header,
): string {
  // These three options are the only ones that both Pyomo and JuMP read rightly.
  const options = ['Options', 3, 1, 1, 0];
  const primals = point ?? [];
  const counts = [header.constraints, 0, header.variables, primals.length];
  return [message, '', ...options, ...counts, ...primals, `objno 0 ${CODES[status][point ? 0 : 1]}`, ''].join('\n');
}
