/** Counts the distinct fingerprints among a known number of them. */
export class Tally {
  count: i32 = 0;
  /** Open addressing; a slot is taken if its stamp is that of the present count. */
  private readonly fingerprints: StaticArray<u64>;
  private readonly stamps: StaticArray<i32>;
  private stamp: i32 = 0;

  constructor(most: i32) {
    const slots = 1 << (33 - clz(most));
    this.fingerprints = new StaticArray<u64>(slots);
    this.stamps = new StaticArray<i32>(slots);
  }

  @inline clear(): void {
    this.count = 0;
    this.stamp++;
  }

  @inline add(fingerprint: u64): void {
    const mask = this.stamps.length - 1;
    let slot = i32(fingerprint) & mask;
    while (this.stamps[slot] === this.stamp && this.fingerprints[slot] !== fingerprint) slot = (slot + 1) & mask;
    this.count += i32(this.stamps[slot] !== this.stamp);
    this.stamps[slot] = this.stamp;
    this.fingerprints[slot] = fingerprint;
  }
}
