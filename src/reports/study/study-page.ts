import { flagOf } from '../../solver/options/option.ts';
import type { Figure } from '../page/figure.ts';
import { type Content, markup } from '../page/markup.ts';
import { factList, figureBlock, renderPage, type TableColumn, tableBlock } from '../page/page.ts';
import { compact, count, fixed, plural } from '../text/numbers.ts';
import { sum } from '../text/statistics.ts';
import { rankingOf } from './contenders.ts';
import { type Study, type StudyPlan, type StudyRow, tagsOf } from './record.ts';
import { anomalyKeyOf, causeOf, checkOf, isSimulated, sourceOf, warningsOf } from './remarks.ts';
import { measureColumns, nameColumns, profileTable, RANKING_LEGEND, rankingColumns, tableRowsOf } from './tables.ts';

const MAX_NAMES_IN_TITLE = 4;
const MAX_OPEN_ROWS = 50;

export function studyPage(study: Study, figures: readonly Figure[]): string {
  const { problems } = study.plan;
  const subject = problems.length > MAX_NAMES_IN_TITLE ? plural(problems.length, 'problem') : problems.join(', ');
  const sections = [
    { heading: 'Ranking', body: rankingSection(study) },
    { heading: 'Figures', body: figures.length > 0 && figures.map(figureBlock) },
    { heading: 'Tables', body: problems.map((problem) => problemTables(study, problem)) },
    { heading: 'Anomalies', body: anomalySection(study) },
    { heading: 'Method', body: methodSection(study) },
  ];
  return renderPage({
    title: `${isSimulated(study) ? 'Simulated study' : 'Study'} of ${subject}`,
    summary: sourceOf(study),
    warnings: warningsOf(study),
    sections: sections.filter(({ body }) => body !== false),
  });
}

function rankingSection(study: Study): Content {
  const ranking = rankingOf(study);
  const profile = profileTable(study);
  if (ranking.standings.length === 0 && !profile) return false;
  return [
    ranking.standings.length > 0 &&
      markup`<p>${RANKING_LEGEND}</p>${tableBlock(rankingColumns(ranking), ranking.standings)}`,
    profile && markup`<p>${profile.legend}</p>${tableBlock(profile.columns, profile.curves)}`,
  ];
}

function problemTables(study: Study, problem: string): Content {
  const rows = tableRowsOf(study, problem);
  if (rows.length === 0) return false;
  const talking = rows.filter((row) => row.messages > 0);
  const byTag = (what: string, field: 'messagesByTag' | 'bytesByTag'): Content => {
    const columns = tagsOf(talking).map((tag) => ({
      heading: tag.replace(/^tag_/, '').replaceAll('_', ' '),
      cell: (row: StudyRow) => (row[field][tag] ? compact(Math.round(row[field][tag])) : ''),
    }));
    return markup`<details><summary>${what} by tag</summary>${tableBlock([...nameColumns(study.plan), ...columns], talking)}</details>`;
  };
  return [
    markup`<h3>${problem}</h3>`,
    foldedIfLong(measureColumns(study), rows),
    talking.length > 0 && [byTag('Messages', 'messagesByTag'), byTag('Bytes', 'bytesByTag')],
  ];
}

function anomalySection(study: Study): Content {
  const rows = study.rows.filter((row) => row.anomalies.length > 0);
  if (rows.length === 0) return false;
  const columns: TableColumn<StudyRow>[] = [
    { heading: 'problem', words: true, cell: (row) => row.problem },
    ...nameColumns(study.plan),
    { heading: 'speedup', cell: (row) => fixed(row.speedup) },
    { heading: 'anomaly', words: true, cell: (row) => row.anomalies.join(', ') },
    { heading: 'with', words: true, cell: causeOf },
  ];
  return markup`<ul>${anomalyKeyOf(study).map((key) => markup`<li>${key}</li>`)}</ul>${foldedIfLong(columns, rows)}`;
}

function foldedIfLong(columns: readonly TableColumn<StudyRow>[], rows: readonly StudyRow[]): Content {
  const table = tableBlock(columns, rows);
  return rows.length > MAX_OPEN_ROWS
    ? markup`<details><summary>All ${count(rows.length)} rows</summary>${table}</details>`
    : table;
}

function methodSection(study: Study): Content {
  const { plan, machine, release } = study;
  return factList([
    ['Problems', plan.problems.join(', ')],
    [
      'Options',
      markup`<code>${flagsOf(plan)}</code>${release !== undefined && `, and otherwise the defaults of infimum ${release}`}`,
    ],
    ['Machine', `${machine.cpu}, ${plural(machine.cores, 'core')}, ${machine.platform}, Node ${machine.node}`],
    ['Answers', checkOf(study)],
    [
      'Repeats',
      `${count(plan.repeat)}, interleaved, each with the next seed. Numbers are medians; the spread is half the range of the times.`,
    ],
    ...warmUpFacts(study),
    ['Measures', 'As defined by J. Žilinskas, Black Box Global Optimization, Kaunas 2002, section 1.5.'],
  ]);
}

function warmUpFacts({ warmUps = [] }: Study): [string, string][] {
  if (warmUps.length === 0) return [];
  const runs = plural(sum(warmUps.map((warmUp) => warmUp.runs)), 'short run');
  const outcome = warmUps.every(({ steady }) => steady) ? ', until their speed was steady' : '';
  return [['Warm-up', `${runs} came first and do not count${outcome}.`]];
}

function flagsOf({ presets, schemes, ranks, repeat, work, options }: StudyPlan): string {
  return Object.entries<unknown>({ ranks, schemes, presets, repeat, work, ...options })
    .map(([name, value]) => (value === true ? flagOf(name) : `${flagOf(name)} ${value}`))
    .join(' ');
}
