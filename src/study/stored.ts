import { readFile } from 'node:fs/promises';
import { decodeText } from '../formats/text/decode.ts';
import { InputError } from '../model/input-error.ts';
import {
  STUDY_FORMAT,
  STUDY_VERSION,
  type Study,
  type StudyMachine,
  type StudyPlan,
  type StudyRun,
} from '../reports/study/record.ts';
import { describeRun } from '../reports/study/remarks.ts';
import { measuresOf } from './measures.ts';
import { isPlanned } from './plan.ts';

type Check = (value: unknown) => boolean;

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const isText: Check = (value) => typeof value === 'string';
const isFlag: Check = (value) => typeof value === 'boolean';
const isAmount: Check = (value) => Number.isFinite(value) && Number(value) >= 0;
const isCount: Check = (value) => Number.isInteger(value) && Number(value) >= 1;
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const fieldsOf =
  (checks: Record<string, Check>): Check =>
  (value) =>
    isObject(value) && Object.entries(checks).every(([field, check]) => check(value[field]));
const eachOf =
  (check: Check): Check =>
  (value) =>
    isObject(value) && Object.values(value).every(check);
const anyListOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const isOrigin = fieldsOf({ location: optional(isText), digest: isText });
const isWarmUp = fieldsOf({ problem: isText, preset: isText, ranks: isCount, runs: isCount, steady: isFlag });
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.length > 0 && value.every(check);

// A field that is added later must be `optional` here.
const PLAN: Record<keyof StudyPlan, Check> = {
  problems: listOf(isText),
  presets: listOf(isText),
  schemes: listOf(isText),
  ranks: listOf(isCount),
  repeat: isCount,
  work: (value) => value === 'boxes' || value === 'evaluations',
  versus: optional(isText),
  options: isObject,
  origins: optional(eachOf(isOrigin)),
  modules: optional(eachOf(isOrigin)),
  colours: optional(eachOf((value) => /^#[\da-f]{6}$/i.test(String(value)))),
};

const MACHINE: Record<keyof StudyMachine, Check> = { cpu: isText, cores: isCount, node: isText, platform: isText };

const RUN: Record<keyof StudyRun, Check> = {
  problem: isText,
  preset: isText,
  scheme: isText,
  ranks: isCount,
  seed: Number.isFinite,
  seconds: isAmount,
  startupSeconds: isAmount,
  boxes: isAmount,
  evaluations: isAmount,
  utilization: isAmount,
  rootLoad: isAmount,
  rootMessages: isAmount,
  messagesByTag: eachOf(isAmount),
  bytesByTag: eachOf(isAmount),
  simulated: isFlag,
  oversubscribed: isFlag,
  recoveries: optional(isAmount),
  status: isText,
  verdict: (value) => value === 'agrees' || value === 'differs' || value === 'contradicts',
  answer: isText,
};

/** Opens the `study.json` of this or any earlier release. */
export async function readStudy(path: string): Promise<Study> {
  const refuse = (reason: string): never => {
    throw new InputError(`${path}: ${reason}`);
  };
  const bytes = await readFile(path).catch((error: Error) => refuse(`cannot be read (${error.message})`));
  let stored: unknown;
  try {
    stored = JSON.parse(decodeText(bytes));
  } catch (error) {
    refuse(`is not JSON (${(error as Error).message})`);
  }
  if (!isObject(stored) || stored.format !== STUDY_FORMAT) return refuse('is not the study.json of a study');
  if (Number(stored.version) > STUDY_VERSION) {
    refuse(
      `has version ${stored.version} of the format, and this release reads up to ${STUDY_VERSION}: update infimum`,
    );
  }

  const checkFields = (place: string, value: unknown, checks: Record<string, Check>): void => {
    const fault = Object.keys(checks).find((field) => !isObject(value) || !checks[field](value[field]));
    if (fault !== undefined) refuse(`is damaged: ${place}${fault} is missing or invalid`);
  };
  checkFields('', stored, { version: isCount, release: optional(isText), complete: isFlag, runs: Array.isArray });
  checkFields('', stored, { warmUps: optional(anyListOf(isWarmUp)), caveats: optional(anyListOf(isText)) });
  checkFields('plan.', stored.plan, PLAN);
  checkFields('machine.', stored.machine, MACHINE);
  const study = stored as unknown as Study;
  for (const [index, run] of study.runs.entries()) {
    checkFields(`runs[${index}].`, run, RUN);
    if (!isPlanned(run, study.plan))
      refuse(`is damaged: the plan has no place for runs[${index}], ${describeRun(run)}`);
  }
  const runs = study.runs.map((run) => ({ ...run, recoveries: run.recoveries ?? 0 }));
  return { ...study, ...measuresOf(study.plan, runs), runs };
}
