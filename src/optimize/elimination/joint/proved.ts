// What elimination has proved of a part, as doubles: for the other ranks, and for a checkpoint.
//
//   regions  their number; for each its bound, whether it is closed, and the ends of its sides
//   tables   the place of their region, the round and its stage, the next plain and shifted rounds; the length of the
//            tree's shape and that shape; the length of each table; the ends of the cells; each link's tuples, as 32-bit
//            integers up to a whole double
import type { RegionCover } from '../cover.core.ts';
import type { RegionSearch } from '../regions.core.ts';
import type { Link, Table } from '../tables/table.core.ts';
import type { Tree } from '../tables/tree.core.ts';

const REGION_HEAD = 2;
const TABLES_HEAD = 6;

const upTo = <Item>(length: number, itemAt: (k: number) => Item): Item[] => Array.from({ length }, (_, k) => itemAt(k));
const tablesOf = (tree: Tree): Table[] => upTo(tree.tableCount, (k) => tree.tableAt(k));
const linksOf = (table: Table): Link[] => upTo(table.linkCount, (k) => table.linkAt(k));
const doublesForTuples = (length: number): number => Math.ceil(length / 2);
const integersAt = (numbers: Float64Array, at: number, length: number): Int32Array =>
  new Int32Array(numbers.buffer, numbers.byteOffset + at * Float64Array.BYTES_PER_ELEMENT, length);

export function writeRegions(cover: RegionCover): number[] {
  const regions = upTo(cover.length, (k) => cover.regionAt(k));
  return [
    regions.length,
    ...regions.flatMap(({ lower, isClosed, box }) => [lower, Number(isClosed), ...(box.ends as Float64Array)]),
  ];
}

/** Returns the numbers that follow them. */
export function readRegions(cover: RegionCover, numbers: Float64Array): Float64Array {
  cover.resize(numbers[0]);
  let at = 1;
  for (let k = 0; k < cover.length; k++) {
    const region = cover.regionAt(k);
    const ends = region.box.ends as Float64Array;
    region.lower = numbers[at];
    region.isClosed = numbers[at + 1] === 1;
    ends.set(numbers.subarray(at + REGION_HEAD, at + REGION_HEAD + ends.length));
    at += REGION_HEAD + ends.length;
  }
  return numbers.subarray(at);
}

/** The tuples without their values. They say where minimizers may be, which is true however the terms are bounded. */
export function writeTables({ region, cover, elimination }: RegionSearch): Float64Array {
  if (!region) return new Float64Array(0);
  const { tree, rounds, stage, nextPlainRound, nextShiftedRound } = elimination;
  const tables = tablesOf(tree);
  const cells = upTo(region.box.n, (i) => tree.cellsOf(i));
  const shape = shapeOf(tables);
  const head = [cover.placeOf(region), rounds, stage, nextPlainRound, nextShiftedRound, shape.length].concat(
    shape,
    tables.map(({ length }) => length),
  );
  const numbers = new Float64Array(
    cells.reduce((sum, { length }) => sum + 2 * length, head.length) +
      tables.reduce((sum, { length, linkCount }) => sum + linkCount * doublesForTuples(length), 0),
  );
  numbers.set(head);
  let at = head.length;
  for (const { los, his, length } of cells) {
    numbers.set((los as Float64Array).subarray(0, length), at);
    numbers.set((his as Float64Array).subarray(0, length), at + length);
    at += 2 * length;
  }
  for (const table of tables) {
    for (const { tuples } of linksOf(table)) {
      integersAt(numbers, at, table.length).set((tuples as Int32Array).subarray(0, table.length));
      at += doublesForTuples(table.length);
    }
  }
  return numbers;
}

/** Tables of another tree, or that do not fit in memory, are passed over. Their region then begins from its hull. */
export function readTables(search: RegionSearch, numbers: Float64Array): void {
  if (numbers.length === 0) return;
  const { cover, elimination } = search;
  const tables = tablesOf(elimination.tree);
  const [place, rounds, stage, nextPlainRound, nextShiftedRound, shapeLength] = numbers;
  let at = TABLES_HEAD + shapeLength;
  if (numbers.subarray(TABLES_HEAD, at).join() !== shapeOf(tables).join()) return;
  const lengths = numbers.subarray(at, at + tables.length);
  at += tables.length;
  const region = cover.regionAt(place);
  search.turnTo(region);
  if (
    region.isClosed ||
    !elimination.claimForTables(tables.reduce((sum, table, k) => sum + table.bytesToHold(lengths[k]), 0))
  )
    return;
  for (const [k, table] of tables.entries()) table.resize(lengths[k]);
  for (const cells of upTo(region.box.n, (i) => elimination.tree.cellsOf(i))) {
    const { length } = cells;
    for (let a = 0; a < length; a++) cells.set(a, numbers[at + a], numbers[at + length + a]);
    at += 2 * length;
  }
  for (const table of tables) {
    for (const { tuples } of linksOf(table)) {
      (tuples as Int32Array).set(integersAt(numbers, at, table.length));
      at += doublesForTuples(table.length);
    }
  }
  Object.assign(elimination, { rounds, stage, nextPlainRound, nextShiftedRound }).resume();
}

/** Each table's variables, and the tables that its links lead to. */
function shapeOf(tables: readonly Table[]): number[] {
  return tables.flatMap((table) => [
    table.scope.length,
    ...(table.scope as Int32Array),
    table.linkCount,
    ...linksOf(table).map(({ target }) => target.place),
  ]);
}
