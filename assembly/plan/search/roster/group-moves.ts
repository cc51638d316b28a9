import { Amounts } from "../../model/amounts";
import { Dice } from "../moves/dice";
import { Draws, REACH } from "./draws";
import { EntryMoves } from "./entry-moves";
import { Entry, Owner } from "./nodes";
import { Roster } from "./roster";

/** Moves that hand many entries to another owner at once. Each returns false if it changed none. */
export class GroupMoves {
  private readonly roster: Roster;
  private readonly dice: Dice;
  private readonly sum: Amounts = new Amounts();

  constructor(
    private readonly draws: Draws,
    private readonly entryMoves: EntryMoves,
  ) {
    this.roster = draws.roster;
    this.dice = draws.dice;
  }

  /** All of the entry's stint, or the part from the entry on in either direction. */
  giveStint(entry: Entry, owner: Owner): bool {
    const order = this.roster.order;
    const part = this.dice.below(4);
    const last = part === 0 ? entry.position : order.length - 1;
    let changed = false;
    for (let position = part === 1 ? entry.position : 0; position <= last; position++)
      if (order[position].stint === entry.stint) changed = this.entryMoves.give(order[position], owner) || changed;
    if (changed && !owner.used && this.dice.percent(50)) this.holdSideBySide(owner, entry.stint);
    return changed;
  }

  /** Each task of the stint that has a larger way takes it, or each that has a smaller one. */
  reimplementStint(entry: Entry): bool {
    const order = this.roster.order;
    const smaller = this.dice.percent(50);
    let changed = false;
    this.draws.chargeScan();
    for (let position = 0; position < order.length; position++) {
      const other = order[position];
      if (other.stint !== entry.stint || other.ways.length === 1) continue;
      const way = this.draws.otherWay(other);
      if (way.need.fitsIn(other.way.need) !== smaller || !this.draws.admits(other.owner, other, way)) continue;
      if (this.roster.fixed && !way.need.fitsIn(other.owner.limit)) continue;
      this.roster.assign(other, other.owner, way);
      changed = true;
    }
    if (changed && !smaller) this.holdSideBySide(entry.owner, entry.stint);
    return changed;
  }

  /** Raises the owner's limit to a copy of each circuit that it has from a stint. */
  private holdSideBySide(owner: Owner, stint: Entry): void {
    const order = this.roster.order;
    const sum = this.sum;
    // Circuits that share a bit are taken for one, which only makes the move less bold.
    let circuits: u64 = 0;
    sum.clear();
    for (let position = 0; position < order.length; position++) {
      const way = order[position].way;
      const bit = u64(1) << u64(way.circuit);
      if (order[position].stint !== stint || order[position].owner !== owner || (circuits & bit) !== 0) continue;
      if (way.need.fitsBeside(sum, this.roster.plan.device.room)) sum.add(way.need);
      circuits |= bit;
    }
    this.draws.chargeScan();
    if (!sum.fitsIn(owner.limit)) this.entryMoves.raiseLimit(owner, sum);
  }

  swapStints(entry: Entry, other: Entry): bool {
    const order = this.roster.order;
    const owner = entry.owner;
    const otherOwner = other.owner;
    if (owner === otherOwner) return false;
    let changed = false;
    for (let position = 0; position < order.length; position++) {
      const each = order[position];
      if (each.stint === entry.stint) changed = this.entryMoves.give(each, otherOwner) || changed;
      else if (each.stint === other.stint) changed = this.entryMoves.give(each, owner) || changed;
    }
    return changed;
  }

  /** The entry with its neighbours in the order. */
  giveStretch(entry: Entry, owner: Owner): bool {
    const order = this.roster.order;
    const length = 2 + this.dice.below(1 + this.dice.below(REACH));
    const from = max(0, entry.position - this.dice.below(length));
    let changed = false;
    for (let position = from; position < min(order.length, from + length); position++)
      changed = this.entryMoves.give(order[position], owner) || changed;
    return changed;
  }

  /** The tasks of its family: all of them, those of its owner, or every other one of those. */
  giveAlike(entry: Entry, owner: Owner): bool {
    const order = this.roster.order;
    const former = entry.owner;
    const narrowing = this.dice.below(3);
    let changed = false;
    for (let position = 0, met = this.dice.below(2); position < order.length; position++) {
      const other = order[position];
      if (other.family !== entry.family || (narrowing > 0 && other.owner !== former)) continue;
      if (narrowing < 2 || (met++ & 1) === 0) changed = this.entryMoves.give(other, owner) || changed;
    }
    return changed;
  }

  /** Two owners trade all that they have after the entry, or before it. */
  swapTails(entry: Entry, other: Owner): bool {
    const order = this.roster.order;
    const owner = entry.owner;
    const step = this.draws.direction();
    let changed = false;
    for (let position = entry.position; u32(position) < u32(order.length); position += step) {
      const each = order[position];
      if (each.owner === owner || each.owner === other)
        changed = this.entryMoves.give(each, each.owner === owner ? other : owner) || changed;
    }
    return changed;
  }

  /** Another way for the entry, and for the others with its circuit in its stint or with its owner. */
  reimplementAlike(entry: Entry): bool {
    const order = this.roster.order;
    const former = entry.way.circuit;
    const owner = entry.owner;
    const everywhere = this.dice.percent(50);
    if (!this.entryMoves.reimplement(entry)) return false;
    for (let position = 0; position < order.length; position++) {
      const other = order[position];
      if (other.way.circuit !== former || other.owner !== owner || !(everywhere || other.stint === entry.stint))
        continue;
      const way = this.draws.wayLike(other, entry.way, entry.owner);
      if (way) this.roster.assign(other, entry.owner, way);
    }
    return true;
  }
}
