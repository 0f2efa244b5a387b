// The files of a study.
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../model/input-error.ts';
import type { Study } from '../reports/study/record.ts';
import { saveText } from '../reports/text/save.ts';
import { cannotWrite, requireWritable } from '../solver/writable.ts';
import { csvOf } from './csv.ts';

export interface Destinations {
  /** A folder for `study.json`, `study.csv`, `index.html` and an SVG file for each figure. */
  readonly out?: string;
  /** A file for the page alone. */
  readonly report?: string;
  readonly noTitles?: boolean;
}

/** All that any study may draw. */
const FIGURE_NAMES: readonly string[] =
  'profile mean speedup efficiency pseudo-efficiency utilization root-load time work time-ratio messages'.split(' ');
/** Tells our figures and pages from a user's files of the same name. */
const OUR_DRAWING = /^<svg xmlns="[^"]*" width="960" [^>]* role="img"|<title>[^<]* · infimum<\/title>/;

/** Refuses a place that cannot be written before the study, not after it. */
export async function prepare({ out, report }: Destinations): Promise<void> {
  if (out !== undefined) {
    await mkdir(out, { recursive: true }).catch((error: Error) => {
      throw new InputError(`cannot make the folder ${out}: ${error.message}`);
    });
    requireWritable(join(out, 'study.json'));
  }
  if (report !== undefined) requireWritable(report);
}

/** Cheap enough to do after every run, so that even a killed study keeps its rows. */
export async function saveData(study: Study, { out }: Destinations): Promise<void> {
  if (out === undefined) return;
  await saveText(join(out, 'study.json'), `${JSON.stringify(study, null, 2)}\n`);
  await saveText(join(out, 'study.csv'), csvOf(study.rows));
}

export async function saveFigures(study: Study, { out, report, noTitles }: Destinations): Promise<void> {
  if (out === undefined && report === undefined) return;
  const { studyFigures } = await import('../reports/study/study-figures.ts');
  const { studyPage } = await import('../reports/study/study-page.ts');
  const figures = studyFigures(study);
  const page = studyPage(study, figures);
  if (report !== undefined) await saveText(report, page);
  if (out === undefined) return;
  await removeFigures(out);
  await saveText(join(out, 'index.html'), page);
  for (const figure of figures) {
    await saveText(join(out, `${figure.name}.svg`), `${(noTitles ? figure.untitledSvg : figure.svg).source}\n`);
  }
}

/** They would be taken for those of the runs that are stored next. */
export async function removeFigures(out: string): Promise<void> {
  for (const path of ['index.html', ...FIGURE_NAMES.map((name) => `${name}.svg`)].map((file) => join(out, file))) {
    if (OUR_DRAWING.test(await readFile(path, 'utf8').catch(() => ''))) await rm(path).catch(refusalToWrite(path));
  }
}

/** Moves the folder's study, if it has one, to `study.1.json` or the next free number. Returns that path. */
export async function setStudyAside(out: string): Promise<string | undefined> {
  if (!existsSync(join(out, 'study.json'))) return undefined;
  let copy = 1;
  const pathOf = (type: string): string => join(out, `study.${copy}.${type}`);
  while (existsSync(pathOf('json')) || existsSync(pathOf('csv'))) copy++;
  for (const type of ['json', 'csv']) {
    const path = join(out, `study.${type}`);
    if (existsSync(path)) await rename(path, pathOf(type)).catch(refusalToWrite(pathOf(type)));
  }
  return pathOf('json');
}

function refusalToWrite(path: string): (error: unknown) => never {
  return (error) => {
    throw new InputError(cannotWrite(path, error), { cause: error });
  };
}
