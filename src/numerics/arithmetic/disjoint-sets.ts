/** Union–find over the numbers below a given size. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size).map((_, i) => i);
  }

  /** The least member of the set that holds this one. */
  find(member: number): number {
    const { parents } = this;
    let root = member;
    for (; parents[root] !== root; root = parents[root]) parents[root] = parents[parents[root]];
    return root;
  }

  unite(first: number, second: number): void {
    const [a, b] = [this.find(first), this.find(second)];
    this.parents[Math.max(a, b)] = Math.min(a, b);
  }
}
