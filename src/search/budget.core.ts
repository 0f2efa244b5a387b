/**
 * Keeps an optional part of a search to the work that it has earned. It is charged what it does, and may be credited
 * with what it saves, or be granted a share of all other work. All is counted in operations, not seconds, so that runs
 * repeat exactly.
 */
export class Budget {
  /** Credit is capped, so that a part that stops paying is soon noticed. */
  constructor(
    private credit: f64,
    private readonly maxCredit: f64,
  ) {}

  /** Whether all that it was charged is covered by its credit and a grant. */
  allows(grant: f64): boolean {
    return this.credit + grant > 0;
  }

  earn(amount: f64): void {
    this.credit += amount;
    if (this.credit > this.maxCredit) this.credit = this.maxCredit;
  }

  charge(amount: f64): void {
    this.credit -= amount;
  }
}
