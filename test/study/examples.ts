// Made-up runs, with which the measures and the figures are tested apart from any solver.

import { STUDY_FORMAT, STUDY_VERSION } from '../../src/reports/study/record.ts';
import { measuresOf } from '../../src/study/measures.ts';

export function madeUpRun(fields) {
  return {
    problem: 'p',
    preset: 'auto',
    scheme: (fields.ranks ?? 1) === 1 ? 'sequential' : 'ring',
    ranks: 1,
    seed: 1,
    seconds: 8,
    startupSeconds: 0.05,
    boxes: 1000,
    evaluations: 5000,
    utilization: 1,
    rootLoad: 0,
    rootMessages: 0,
    messagesByTag: {},
    bytesByTag: {},
    simulated: false,
    oversubscribed: false,
    recoveries: 0,
    status: 'solved',
    verdict: 'agrees',
    answer: 'solved, [0, 1], 1 solution',
    ...fields,
  };
}

/** A study whose plan is just what its runs cover. */
export function madeUpStudy(runFields, planFields = {}) {
  const runs = runFields.map(madeUpRun);
  const distinct = (field, among = runs) => [...new Set(among.map((run) => run[field]))];
  const schemes = distinct('scheme').filter((scheme) => scheme !== 'sequential');
  const plan = {
    problems: distinct('problem'),
    presets: distinct('preset'),
    schemes: schemes.length > 0 ? schemes : ['ring'],
    ranks: distinct('ranks').sort((a, b) => a - b),
    repeat: 1,
    work: 'boxes',
    options: {},
    ...planFields,
  };
  const machine = { cpu: 'a processor', cores: 4, node: '20.0.0', platform: 'linux x64' };
  return {
    format: STUDY_FORMAT,
    version: STUDY_VERSION,
    complete: true,
    plan,
    machine,
    ...measuresOf(plan, runs),
    runs,
  };
}
