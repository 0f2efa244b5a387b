// Bucket elimination in the min-sum semiring, with a second pass for the marginals.
//
// Each bag adds up its inputs, and sends their least sum over its own variable to its parent, as a table over its
// separator. For any choice of cells, the sum of all terms' values then telescopes into
//
//   least + Σ over the bags (the bag's total − its message),
//
// in which no summand is negative. So those on the way from the root to a bag bound the sum through each of its tuples.
import { greater, type Indices, lesser } from '../../../numerics/arithmetic/pairs.core.ts';
import { Cells } from './cells.core.ts';
import { Link, Table } from './table.core.ts';

/** At most x + y. A sum does not underflow, and scaling by 1 ∓ 2⁻⁵² moves a normal double down, but keeps 0 and ±∞. */
export function sumBelow(x: f64, y: f64): f64 {
  const sum = x + y;
  return lesser(sum * (1 - Number.EPSILON), sum * (1 + Number.EPSILON));
}

/** Its first link leads to its message, and the others to its inputs. */
class Bag extends Table {
  constructor(scope: Indices, message: Table) {
    super(scope, false);
    this.links.push(new Link(message));
  }

  get message(): Table {
    return this.links[0].target;
  }

  send(): void {
    const totals = this.values;
    const length = this.length;
    totals.fill(0, 0, length);
    for (let k = 1; k < this.links.length; k++) {
      const tuples = this.links[k].tuples;
      const inputs = this.links[k].target.values;
      // ∞ − ∞ becomes ∞: where one factor has no point, the sum has none.
      for (let t = 0; t < length; t++) totals[t] = lesser(Infinity, sumBelow(totals[t], inputs[tuples[t]]));
    }
    const tuples = this.links[0].tuples;
    const least = this.message.values;
    least.fill(Infinity, 0, this.message.length);
    for (let t = 0; t < length; t++) least[tuples[t]] = lesser(least[tuples[t]], totals[t]);
  }

  /** From the excesses of its message to its own, and to those of its inputs. */
  receive(): void {
    const excesses = this.excesses;
    const length = this.length;
    const message = this.message;
    const separated = this.links[0].tuples;
    let chosen = -1;
    for (let t = 0; t < length; t++) {
      const total = this.values[t];
      const least = message.values[separated[t]];
      const outside = message.excesses[separated[t]];
      if (total === least && separated[t] === message.chosen) chosen = t;
      // Beside a message of −∞ every total is infinitely large, yet only +∞ says that there is no point.
      const own = total === Infinity ? Infinity : least === -Infinity ? 0 : sumBelow(total, -least);
      excesses[t] = greater(outside, sumBelow(outside, own));
    }
    for (let k = 1; k < this.links.length; k++) {
      const tuples = this.links[k].tuples;
      const input = this.links[k].target;
      const least = input.excesses;
      least.fill(Infinity, 0, input.length);
      for (let t = 0; t < length; t++) least[tuples[t]] = lesser(least[tuples[t]], excesses[t]);
      input.chosen = chosen < 0 ? 0 : tuples[chosen];
    }
  }
}

/** A tree decomposition, with a table for every variable, factor, separator and bag. */
export class Tree {
  readonly cells: Cells[] = [];
  /** Each after the targets of its links. */
  readonly tables: Table[] = [];
  /** In the order of elimination. The last has no variable, and adds up what the others leave. */
  private readonly bags: Bag[] = [];
  /** For each variable, the place of the bag that eliminates it. */
  private readonly places: Indices;
  private readonly root: Bag;

  constructor(n: i32) {
    this.places = new StaticArray<i32>(n);
    this.root = new Bag(new StaticArray<i32>(0), new Table(new StaticArray<i32>(0), true));
    for (let i = 0; i < n; i++) {
      this.cells.push(new Cells(i));
      this.tables.push(this.cells[i]);
    }
  }

  /** The links of all tuples of all bags, which is what a pass takes time for. */
  get size(): f64 {
    let size: f64 = 0;
    for (let k = 0; k < this.bags.length; k++) size += f64(this.bags[k].length) * this.bags[k].links.length;
    return size;
  }

  get tableCount(): i32 {
    return this.tables.length;
  }

  tableAt(k: i32): Table {
    return this.tables[k];
  }

  cellsOf(variable: i32): Cells {
    return this.cells[variable];
  }

  /** First all bags are added, in the order of elimination; then the factors; and then the tree is closed. */
  addBag(variable: i32, separator: Indices): void {
    const scope = new StaticArray<i32>(separator.length + 1).fill(variable);
    for (let k = 0; k < separator.length; k++) scope[separator[k] < variable ? k : k + 1] = separator[k];
    const bag = new Bag(scope, new Table(separator, true));
    bag.links.push(new Link(this.cells[variable]));
    this.places[variable] = this.bags.length;
    this.bags.push(bag);
  }

  /** A table goes into the first bag that eliminates one of its variables. That bag has all the others. */
  addInput(table: Table): void {
    let place = this.bags.length;
    for (let k = 0; k < table.scope.length; k++) place = min(place, this.places[table.scope[k]]);
    const bag = place < this.bags.length ? this.bags[place] : this.root;
    bag.links.push(new Link(table));
    this.tables.push(table);
  }

  close(): void {
    for (let k = 0; k < this.bags.length; k++) this.addInput(this.bags[k].message);
    this.bags.push(this.root);
    this.tables.push(this.root.message);
    for (let k = 0; k < this.bags.length; k++) this.tables.push(this.bags[k]);
    for (let k = 0; k < this.tables.length; k++) this.tables[k].place = k;
  }

  /** From the values of the cells and the factors: returns a lower bound of their sum, and sets every excess. */
  minimize(): f64 {
    const result = this.root.message;
    for (let k = 0; k < this.bags.length; k++) this.bags[k].send();
    result.excesses[0] = 0;
    for (let k = this.bags.length - 1; k >= 0; k--) this.bags[k].receive();
    return result.values[0];
  }

  prune(slack: f64): void {
    for (let k = 0; k < this.tables.length; k++) this.tables[k].prune(slack);
  }

  /** Passes the cells' `halved` on to all tables, and returns the bytes that halving them will allocate. */
  prepareHalving(): f64 {
    let bytes: f64 = 0;
    for (let k = 0; k < this.tables.length; k++) {
      const table = this.tables[k];
      let halved = 0;
      for (let place = 0; place < table.scope.length; place++) halved |= this.cells[table.scope[place]].halved << place;
      table.halved = halved;
      bytes += table.bytesToHold(table.nextLength);
    }
    return bytes;
  }

  halve(): void {
    for (let k = 0; k < this.tables.length; k++) {
      this.tables[k].reserve(this.tables[k].nextLength);
      this.tables[k].halve();
    }
  }

  /** The share of the bags' tuples that have a cell of this variable. */
  shareOf(variable: i32): f64 {
    let own: f64 = 0;
    let all: f64 = 0;
    for (let k = 0; k < this.bags.length; k++) {
      const bag = this.bags[k];
      all += bag.length;
      for (let place = 0; place < bag.scope.length; place++) if (bag.scope[place] === variable) own += bag.length;
    }
    return own / all;
  }
}
