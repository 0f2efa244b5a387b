import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, describe, expect, it } from 'vitest';
import { InputError } from '../../src/model/input-error.ts';
import { studyPage } from '../../src/reports/study/study-page.ts';
import { csvOf } from '../../src/study/csv.ts';
import { readStudy } from '../../src/study/stored.ts';
import { madeUpStudy } from './examples.ts';

// Written by the first release. It must never be regenerated: a new version of the format gets a file of its own.
const FIXTURE = 'test/study/fixtures/study-v1.json';
const text = readFileSync(FIXTURE, 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'infimum-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(content) {
  writeFileSync(join(folder, 'study.json'), content);
  return readStudy(join(folder, 'study.json'));
}

describe('a stored study', () => {
  it('of version 1 opens, and its runs give the rows that it was stored with', async () => {
    const study = await readStudy(FIXTURE);
    expect(study.rows).toHaveLength(6);
    expect(study).toMatchObject(JSON.parse(text));
  });

  it('opens and is drawn whatever options, schemes and fields its release had', async () => {
    const stored = JSON.parse(text.replaceAll(JSON.parse(text).plan.schemes[0], 'gossip'));
    const plan = { ...stored.plan, options: { ...stored.plan.options, newOption: 7 } };
    const runs = stored.runs.map((run) => ({ ...run, joules: 1 }));
    const study = await read(JSON.stringify({ ...stored, release: '0.0.7', plan, runs }));
    expect(study.rows).toHaveLength(6);
    expect(studyPage(study, [])).toMatch(/--new-option 7.*the defaults of infimum 0\.0\.7/);
  });

  it.each(['utf8', 'utf16le'])('opens with a byte-order mark, in %s', async (encoding) => {
    expect(await read(Buffer.from(`\uFEFF${text}`, encoding))).toEqual(await readStudy(FIXTURE));
  });

  it.each([
    ['cut short', text.slice(0, 500), /is not JSON/],
    ['of another kind', '{ "status": "solved" }', /not the study.json/],
    ['from a later release', text.replace('"version": 1', '"version": 2'), /version 2 .* update/],
    ['without its plan', text.replace('"plan"', '"plans"'), /plan.problems is missing/],
    ['with a problem renamed in the plan alone', text.replace('"gp"', '"GP"'), /no place for runs\[0\]/],
    [
      'with a colour that is none',
      text.replace('"plan": {', '"plan": { "colours": { "a": "url(x)" },'),
      /plan.colours/,
    ],
    ['with a damaged run', text.replace('"seed": 2', '"seed": "two"'), /runs\[5\].seed/],
  ])('%s is refused by name', async (_, content, message) => {
    const error = await read(content).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describe('the CSV', () => {
  const recordsOf = (...runs) => parse(csvOf(madeUpStudy(runs).rows), { columns: true });

  it('has every digit, a column for each tag, and nothing for what does not apply', () => {
    const parallel = {
      ranks: 2,
      seconds: 1 / 3,
      status: 'stopped',
      messagesByTag: { tag_box: 7 },
      bytesByTag: { tag_box: 70 },
    };
    const [first, second] = recordsOf({}, parallel);
    expect(first).toMatchObject({ speedup: '1', simulated: 'false', 'messages.tag_box': '0' });
    expect(second).toMatchObject({
      seconds: String(1 / 3),
      speedup: '',
      'messages.tag_box': '7',
      'bytes.tag_box': '70',
    });
  });

  it('keeps awkward names as they are', () => {
    expect(recordsOf({ problem: 'a, "b"\nč' })[0].problem).toBe('a, "b"\nč');
  });

  it.each(['=1+1', '+x', '-x^2', '@SUM(A1)'])('keeps a spreadsheet from running %s', (problem) => {
    expect(recordsOf({ problem })[0].problem).toBe(`'${problem}`);
  });
});
