// Reads what a study is about: its problems, and the modules among its schemes.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isBuiltIn, type SchemeSpec, splitSpec } from '../parallel/scheme-spec.ts';
import type { Origin, StudyPlan } from '../reports/study/record.ts';
import type { Problem } from '../solver/api/public-problem.ts';
import { fingerprintOf } from '../solver/checkpoint/identity.ts';
import { SUITE, suiteProblems } from '../solver/package-files.ts';
import { readProblem } from '../solver/read-problem.ts';
import { inspectScheme } from '../solver/schemes/load.ts';
import { absoluteSpec } from '../solver/schemes/spec.ts';
import type { SourcedProblem } from '../solver/sourced-problem.ts';
import { distinctNames } from './plan.ts';

/** A problem, the path of its file, the name of a built-in one, or `suite` for a set of those. */
export type StudySubject = Problem | string | URL;

/** Both by the names that the problems have in the study. */
export interface Subjects {
  readonly problems: ReadonlyMap<string, SourcedProblem>;
  readonly origins: Record<string, Origin>;
}

/** Without `names`, the problems keep their own. */
export async function readSubjects(subjects: readonly StudySubject[], names?: readonly string[]): Promise<Subjects> {
  const listed = withSuiteExpanded(subjects);
  const problems = await Promise.all(listed.map(problemOf));
  const keys = names ?? distinctNames(problems.map(({ name }) => name));
  return {
    problems: new Map(keys.map((name, index) => [name, problems[index]])),
    origins: Object.fromEntries(
      keys.map((name, index) => [name, { location: locationOf(listed[index]), digest: digestOf(problems[index]) }]),
    ),
  };
}

/** As with any built-in name, a file of that name comes first. */
export function withSuiteExpanded<Subject>(subjects: readonly Subject[]): (Subject | string)[] {
  return subjects.flatMap<Subject | string>((subject) =>
    subject === SUITE && !isFile(SUITE) ? [...suiteProblems().keys()].sort() : [subject],
  );
}

/** Refuses a bad parameter or module before any run. A module among `known` is looked for where that says. */
export async function readModules(
  schemes: readonly string[],
  option: string,
  known: StudyPlan['modules'] = {},
): Promise<Required<Pick<StudyPlan, 'modules' | 'colours'>>> {
  const modules: Record<string, Origin> = {};
  const colours: Record<string, string> = {};
  for (const scheme of schemes) {
    const spec = (known[scheme]?.location ?? scheme) as SchemeSpec;
    const { colour } = await inspectScheme(spec, option);
    const location = absoluteSpec(spec);
    const { name: path = '' } = splitSpec(location) ?? {};
    if (isBuiltIn(path)) continue;
    modules[scheme] = { location, digest: sha256(readFileSync(path.startsWith('file:') ? new URL(path) : path)) };
    if (colour !== undefined) colours[scheme] = colour;
  }
  return { modules, colours };
}

async function problemOf(subject: StudySubject): Promise<SourcedProblem> {
  const isRead = typeof subject === 'object' && subject !== null && 'graph' in subject;
  return isRead ? (subject as SourcedProblem) : readProblem(subject);
}

function locationOf(subject: StudySubject): string | undefined {
  if (subject instanceof URL) return fileURLToPath(subject);
  if (typeof subject !== 'string' || subject === '-') return undefined;
  return isFile(subject) ? resolve(subject) : subject;
}

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
}

/** A problem may have moved, or been given another name. */
function digestOf(problem: SourcedProblem): string {
  return fingerprintOf(problem) ?? sha256(JSON.stringify({ ...problem.source, name: undefined }));
}

function sha256(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}
