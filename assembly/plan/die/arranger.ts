import { Amounts } from "../model/amounts";
import { none } from "../model/nodes";
import { Rectangle } from "../model/rectangle";
import { Packer } from "./packer";
import { Placer, Site } from "./placer";

const MEMO_BITS: i32 = 11;
/** Floorplans of more regions than this are neither packed whole nor remembered. */
const MOST_PACKED: i32 = 8;
const PACKING_WORK: i64 = 1500;
const CREDIT_PER_FAILURE: i64 = 1300;

/**
 * Places the regions of a search's candidates. Most need one region moved, or a few. On a nearly full die only a
 * search over all of them finds room, so that is done as often as the work allows, and its answers are remembered.
 */
export class Arranger {
  readonly packer: Packer;
  /** The sum of the sizes' fingerprints. */
  private readonly keys: StaticArray<u64> = new StaticArray<u64>(1 << MEMO_BITS);
  /** For each key, its rectangles by rising fingerprint; the first is absent if there is no floorplan. */
  private readonly floorplans: StaticArray<Rectangle | null> = new StaticArray<Rectangle | null>(
    MOST_PACKED << MEMO_BITS,
  );
  private readonly sorted: StaticArray<Site> = new StaticArray<Site>(MOST_PACKED);
  private readonly total: Amounts = new Amounts();
  /** Work that may go into packing. Every failure to place adds to it. */
  private credit: i64 = 0;

  constructor(readonly placer: Placer) {
    this.packer = new Packer(placer);
  }

  /** Places the sites that have no rectangle. After a failure the others still lie apart. */
  arrange(): bool {
    const placer = this.placer;
    let slot = 0;
    while (slot < placer.count && placer.sites[slot].rectangle) slot++;
    if (slot === placer.count) return true;
    if (!this.measureSites()) return false;
    const small = placer.count <= MOST_PACKED;
    const key = small ? this.sortSites() : 0;
    const entry = i32(key >> u64(64 - MEMO_BITS));
    const known = small && this.keys[entry] === key;
    if (known && !this.floorplans[entry * MOST_PACKED]) return false;

    while (slot < placer.count && (placer.sites[slot].rectangle || placer.place(placer.sites[slot]))) slot++;
    if (slot === placer.count) return true;
    if (!known) {
      this.credit += CREDIT_PER_FAILURE;
      if (!small || this.credit < 0) return false;
      this.keys[entry] = key;
      this.packAnew(entry * MOST_PACKED);
    }
    return this.recall(entry * MOST_PACKED);
  }

  /** Notes each site's fingerprint. False if the sites need more than the die has. */
  private measureSites(): bool {
    const placer = this.placer;
    this.total.clear();
    for (let slot = 0; slot < placer.count; slot++) {
      const rounded = placer.fabric.roundedUp(placer.sites[slot].size);
      if (!rounded.fitsBeside(this.total, placer.fabric.room)) return false;
      this.total.add(rounded);
      placer.sites[slot].fingerprint = rounded.fingerprint;
    }
    return true;
  }

  /** Sorts the sites by their sizes' fingerprints, and returns the sum of those. */
  private sortSites(): u64 {
    const placer = this.placer;
    const sorted = this.sorted;
    let key: u64 = 1;
    for (let slot = 0; slot < placer.count; slot++) {
      const site = placer.sites[slot];
      key += site.fingerprint;
      let place = slot;
      for (; place > 0 && sorted[place - 1].fingerprint > site.fingerprint; place--) sorted[place] = sorted[place - 1];
      sorted[place] = site;
    }
    return key;
  }

  private packAnew(at: i32): void {
    const placer = this.placer;
    const before = placer.fabric.work;
    for (let slot = 0; slot < placer.count; slot++) {
      this.floorplans[at + slot] = changetype<Rectangle | null>(this.sorted[slot].rectangle);
      this.sorted[slot].rectangle = none<Rectangle>();
    }
    const found = this.packer.pack(PACKING_WORK);
    for (let slot = 0; slot < placer.count; slot++) {
      const former = changetype<Rectangle>(this.floorplans[at + slot]);
      this.floorplans[at + slot] = changetype<Rectangle | null>(
        found ? this.sorted[slot].rectangle : none<Rectangle>(),
      );
      this.sorted[slot].rectangle = former;
    }
    this.credit -= placer.fabric.work - before;
  }

  private recall(at: i32): bool {
    for (let slot = 0; slot < this.placer.count; slot++) {
      const rectangle = this.floorplans[at + slot];
      // Checked, since two sets of sizes could have one key.
      if (!rectangle || !this.sorted[slot].size.fitsIn(rectangle.capacity)) return false;
    }
    for (let slot = 0; slot < this.placer.count; slot++)
      this.sorted[slot].rectangle = changetype<Rectangle>(this.floorplans[at + slot]);
    return true;
  }
}
