import { expect, test } from 'vitest';
import { faultsOfLayout } from '../../scripts/floors/rules.js';

const faultsOf = (files) => faultsOfLayout(new Map(Object.entries(files)));
const uses = (path) => `import { a } from '${path}';`;
const usesType = (path) => `import type {\n  A,\n} from '${path}';`;

test('a sound layout has no fault', () => {
  const files = {
    'index.ts': "export * from './model/a.ts';",
    'model/a.ts': [uses('./rows/b.ts'), uses('node:fs'), usesType('./c.core.ts'), "// not from './a.ts'"].join('\n'),
    'model/c.core.ts': uses('../interval/d.core.ts'),
    'model/rows/b.ts': '',
    'interval/d.core.ts': '',
  };
  expect(faultsOf(files)).toEqual([]);
});

test.each([
  ['is on a higher floor', { 'search/a.ts': uses('../optimize/b.ts') }],
  ['is on a higher floor', { 'model/a.ts': "const b = await import('../cli/b.ts');" }],
  ['is on a higher floor', { 'cli/a.ts': "export { b } from '../index.ts';" }],
  ['has no floor', { 'misc/a.ts': '' }],
  ['may not import node:os', { 'parallel/a.ts': uses('node:os') }],
  ["needs 'import type'", { 'model/a.ts': uses('./b.core.ts') }],
  ["needs 'import type'", { 'model/a.ts': "import { type B } from './b.core.ts';" }],
  ["needs 'import type'", { 'model/a.ts': "import './b.core.ts';" }],
  ['files: model/a.ts → model/b.ts → model/a.ts', { 'model/a.ts': uses('./b.ts'), 'model/b.ts': usesType('./a.ts') }],
  [
    'folders: model/* → model/x → model/*',
    { 'model/a.ts': uses('./x/y/b.ts'), 'model/x/y/b.ts': usesType('../../c.ts'), 'model/c.ts': '' },
  ],
  [
    'folders: cli/x → cli/y → cli/z → cli/x',
    {
      'cli/x/a.ts': uses('../y/a.ts'),
      'cli/y/a.ts': uses('../z/a.ts'),
      'cli/z/a.ts': uses('../x/b.ts'),
      'cli/x/b.ts': '',
    },
  ],
  ['16 loose files', Object.fromEntries(Array.from({ length: 16 }, (_, i) => [`cli/${i}.ts`, '']))],
])('it finds: %s', (message, files) => {
  expect(faultsOf(files)).toEqual([expect.stringContaining(message)]);
});
