// The files of a study.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../model/input-error.ts';
import type { Study } from '../reports/study/record.ts';
import { saveText } from '../reports/text/save.ts';
import { requireWritable } from '../solver/writable.ts';
import { csvOf } from './csv.ts';

export interface Destinations {
  /** A folder for `study.json`, `study.csv`, `index.html` and an SVG file for each figure. */
  readonly out?: string;
  /** A file for the page alone. */
  readonly report?: string;
}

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

export async function saveFigures(study: Study, { out, report }: Destinations): Promise<void> {
  if (out === undefined && report === undefined) return;
  const { studyFigures } = await import('../reports/study/study-figures.ts');
  const { studyPage } = await import('../reports/study/study-page.ts');
  const figures = studyFigures(study);
  const page = studyPage(study, figures);
  if (report !== undefined) await saveText(report, page);
  if (out === undefined) return;
  await saveText(join(out, 'index.html'), page);
  for (const { name, svg } of figures) await saveText(join(out, `${name}.svg`), `${svg.source}\n`);
}
