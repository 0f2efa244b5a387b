import { expect, test } from 'vitest';
import { parseMinibex } from '../../../src/formats/minibex/index.ts';
import { refusal } from '../support.ts';

const messageFor = (text) => refusal(() => parseMinibex(text, 'p.mbx'));
const X = 'variables x in [0, 1]; speed[2]; ';

test('a message has the file, the line, the column and a caret', () => {
  expect(messageFor('Variables\r\n\tspeed in [0, 1];\r\nMinimize\r\n\t1 + sped;')).toBe(
    "p.mbx:4:6: unknown name 'sped'; did you mean 'speed'?\n   1 + sped;\n       ^",
  );
});

test('a long line is clipped around the caret', () => {
  const [head, line, caret] = messageFor(`${X}minimize ${'x + '.repeat(1000)}?${' + x'.repeat(1000)}`).split('\n');
  expect(head).toBe("p.mbx:1:4043: unexpected character '?'");
  expect(line.length).toBeLessThan(110);
  expect(line[caret.indexOf('^')]).toBe('?');
});

test('a message never carries control characters to the terminal', () => {
  expect(messageFor(`${X}minimize \u001b[2J`)).not.toContain('\u001b');
});

// The mark ‸ stands where the caret must point.
test.each([
  [`${X}minimize 0‸,5*x`, 'decimal comma'],
  [`${X}minimize (x - 0‸,5)^2`, 'decimal comma'],
  [`${X}minimize x*(0‸,5)`, 'decimal comma'],
  [`${X}minimize sin(0‸,5*x)`, 'decimal comma'],
  [`${X}constraints (x - 0‸,5) <= 0; end`, 'decimal comma'],
  ['constants c = 1‸,5; variables x; minimize x', 'decimal comma'],
  ['constants c[2] = (1‸,5; 2,5); variables x; minimize x', 'decimal comma'],
  ['variables x in [0‸,5, 1]; minimize x', 'decimal comma'],
  ['variables x in [0, 1‸,5]; minimize x', 'decimal comma'],
  [`${X}minimize max(x, 0‸,5)`, 'decimal comma'],
  ['variables x‸, y in [0, 1]; minimize x', 'its own bounds'],
  ['variables x in ‸0-10; minimize x', 'write a range as'],
  ['constants c in ‸1.5 – 2; variables x; minimize x', 'write a range as'],
  [`${X}constraints x in ‸-1-1; end`, 'write a range as'],
  [`${X}constraints x ‸=< 1; end`, "'=' last"],
  [`${X}constraints x ‸=> 1; end`, "'=' last"],
  [`${X}constraints x <= 1 ‸and x >= 0; end`, 'each constraint by itself'],
  ['variables x in [0 ‸1]; minimize x', 'or a comma'],
  [`${X}minimize 2*‸[x + 1]`, 'group with parentheses'],
  [`${X}minimize ‸|x|`, 'abs(x)'],
  [`${X}minimize np‸.sin(x)`, 'no prefix'],
  [`${X}minimize 2*sin ‸x`, 'write sin(x)'],
  [`${X}minimize sin^2‸(x)`, 'write sin(x)^2'],
  ['variables ‸"\u001b[2J"; minimize 1', 'unexpected character'],
  [`${X}minimize 2‸x`, "with '*'"],
  [`${X}minimize 2‸(x + 1)`, "with '*'"],
  [`${X}minimize x(‸x + 1)`, "with '*'"],
  [`${X}minimize (x - 1)(‸x + 1)`, "with '*'"],
  [`${X}minimize x^2‸^3`, 'ambiguous'],
  ['variables x; ‸x; minimize x', "'x' is defined twice"],
  ['constants x = 1; variables ‸x; minimize x', "'x' is defined twice"],
  [`${X}function ‸x(y) return y end minimize 1`, "'x' is defined twice"],
  [`${X}minimize sum(‸x=1:2, x)`, "'x' is defined twice"],
  ['variables x in ‸[1, 0]; minimize x', 'reversed'],
  ['variables x in ‸[0.10000000000000000001, 0.1]; minimize x', 'reversed'],
  ['variables x in ‸[oo, oo]; minimize x', 'lower bound cannot be +oo'],
  ['variables x in ‸[0, 1e999]; minimize x', 'beyond the range'],
  ['variables x in ‸(0, 1); minimize x', 'square brackets'],
  ['variables x[0‸, 1]; minimize x', "'x in [0, 1]'"],
  ['variables x; y in ‸[0, x]; minimize x', 'expected a constant'],
  ['variables x in ‸2*[0, 1]; minimize x', 'arithmetic on intervals'],
  ['constants c = ‸1/0; variables x; minimize x', 'undefined'],
  ['constants c[3] = ‸(1; 2); variables x; minimize x', 'expected a column of 3, but this is a column of 2'],
  ['variables x in [0, 1]‸\n y in [0, 1]; minimize x', "expected ';'"],
  ['variables x;\n‸Minimise\n x', "did you mean 'Minimize'?"],
  ['‸Varaibles x; minimize x', "did you mean 'Variables'?"],
  ['variables x; ‸constants c = 1; minimize x', 'the order is'],
  ['‸', "expected the section 'Variables'"],
  [`${X}minimize ‸(x + 1;`, 'never closed'],
  [`${X}minimize x ‸/* and`, 'no closing'],
  [`${X}minimize ‸sqr1(x)`, "did you mean 'sqr'?"],
  [`${X}minimize ‸e^x`, 'exp(1)'],
  [`${X}minimize speed(‸0)`, 'count from 1'],
  [`${X}minimize speed[‸2]`, 'count from 0'],
  [`${X}minimize speed(‸1.5)`, 'whole number'],
  [`${X}minimize ‸speed`, 'this is a column of 2'],
  [`${X}minimize speed‸*speed`, 'cannot multiply a column of 2 and a column of 2'],
  [`${X}minimize x ‸+ oo`, 'infinity'],
  [`${X}minimize ‸atan2(x)`, 'takes 2 arguments, not 1'],
  [`${X}function f(y) return ‸x end minimize f(1)`, "pass 'x' as an argument"],
  [`${X}function f(y) return ‸g(y) end function g(y) return y end minimize 1`, "unknown name 'g'"],
  [`${X}constraints x <= 1‸\n -x <= 2; end`, "expected ';'"],
  [`${X}function f(y) return ‸f(y) end minimize f(1)`, 'cannot call itself'],
  [`${X}constraints x <= 1;‸`, "expected 'end'"],
  [`${X}constraints ‸X = 1; end`, "never used; did you mean 'x'?"],
  [`${X}minimize ‸chi(x, 1, 2)`, "'chi' is not supported"],
  [`${X}minimize ‸diff(x^2, x)`, "('diff') are not supported"],
  [`${X}constraints integer(‸sin(x)); end`, "'integer' takes variables"],
  ['variables ‸x[2][2][2]; minimize 1', 'more than two dimensions'],
])('%s', (marked, cause) => {
  const lines = marked.slice(0, marked.indexOf('‸')).split('\n');
  const [head] = messageFor(marked.replace('‸', '')).split('\n');
  expect(head).toContain(cause);
  expect(head).toContain(`p.mbx:${lines.length}:${lines.at(-1).length + 1}: `);
});
