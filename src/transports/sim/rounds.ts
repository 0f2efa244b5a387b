/**
 * Time by cause and effect. A round is over when all that was pending at its start has happened: each message read, and
 * each rank's turn taken. However unequal the speeds, a chain of n messages is through within 2n rounds. So many rounds
 * without work show a livelock, where many events might only show ranks that poll while they wait for a slow one.
 */
export class Rounds {
  current: number = 0;
  private ofEarlierRounds: number = 0;
  private ofThisRound: number = 0;

  get pending(): number {
    return this.ofEarlierRounds + this.ofThisRound;
  }

  /** Returns the round that `settle` must be told. */
  await(): number {
    this.ofThisRound++;
    return this.current;
  }

  settle(round: number): void {
    if (round === this.current) this.ofThisRound--;
    else this.ofEarlierRounds--;
    if (this.ofEarlierRounds > 0) return;
    this.current++;
    this.ofEarlierRounds = this.ofThisRound;
    this.ofThisRound = 0;
  }
}
