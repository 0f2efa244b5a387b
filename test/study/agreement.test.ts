import { describe, expect, it } from 'vitest';
import { agreementOf } from '../../src/study/agreement.ts';

const goal = { find: 'all', tol: 1e-6, relTol: 0 };
const near = (x, unique = true) => ({ box: [[x - 0.01, x + 0.01]], unique });
const solved = { status: 'solved', verified: true, value: [1, 2], solutions: [near(0)] };
const roots = { status: 'solved', verified: true, solutions: [near(0), near(5)] };
const estimate = { status: 'unproved', verified: false, value: [1, 1], solutions: [] };
const infeasible = { status: 'infeasible', verified: true, value: null, solutions: [] };

describe('the verdict on two answers', () => {
  it.each([
    ['values that touch', solved, { ...solved, value: [2, 3] }, 'agrees'],
    ['values apart', solved, { ...solved, value: [2.5, 3] }, 'contradicts'],
    ['minimizers apart', solved, { ...solved, solutions: [near(1)] }, 'contradicts'],
    ['no minimizer at all', solved, { ...solved, solutions: [] }, 'contradicts'],
    ['one more near-optimal box', solved, { ...solved, solutions: [near(0), near(1)] }, 'differs'],
    ['another status', solved, { ...solved, status: 'imprecise' }, 'differs'],
    ['a wider answer at a limit', solved, { ...solved, status: 'stopped', value: [0, 9] }, 'agrees'],
    ['a false answer at a limit', solved, { ...solved, status: 'stopped', value: [3, 9] }, 'contradicts'],
    ['infeasible, and a point', solved, infeasible, 'contradicts'],
    ['infeasible, and no point yet', { ...solved, status: 'stopped', value: [0, Infinity] }, infeasible, 'agrees'],
    ['infeasible twice', infeasible, infeasible, 'agrees'],
    ['the same roots', roots, { ...roots, solutions: [near(5), near(0)] }, 'agrees'],
    ['a lost root', roots, { ...roots, solutions: [near(0)] }, 'contradicts'],
    ['an undecided box more', roots, { ...roots, solutions: [...roots.solutions, near(9, false)] }, 'differs'],
    ['estimates within the tolerance', estimate, { ...estimate, value: [1 + 1e-7, 1 + 1e-7] }, 'agrees'],
    ['estimates apart', estimate, { ...estimate, value: [4, 4] }, 'differs'],
  ])('%s', (_, one, other, verdict) => {
    expect([agreementOf(one, other, goal), agreementOf(other, one, goal)]).toEqual([verdict, verdict]);
  });

  it('ignores the boxes when only the value was asked for', () => {
    expect(agreementOf(solved, { ...solved, solutions: [near(1), near(2)] }, { ...goal, find: 'value' })).toBe(
      'agrees',
    );
  });
});
