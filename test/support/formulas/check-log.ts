/** Counts the checks of each kind, so that a run shows how much it really tested, and keeps those that failed. */
export class CheckLog {
  readonly counts: Record<string, number> = {};
  readonly faults: { kind: string; detail: string }[] = [];

  count(kind: string): void {
    this.counts[kind] = (this.counts[kind] ?? 0) + 1;
  }

  check(kind: string, holds: boolean, detail: () => string): void {
    this.count(kind);
    if (!holds) this.faults.push({ kind, detail: detail() });
  }
}
