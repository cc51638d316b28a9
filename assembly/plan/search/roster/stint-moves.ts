import { none } from "../../model/nodes";
import { Dice } from "../moves/dice";
import { Draws } from "./draws";
import { Entry, Owner, Way } from "./nodes";
import { Roster } from "./roster";

/** How often a stint with room is passed over, so that the nearest is not always taken. */
const PASS_PERCENT: i32 = 35;
/** How often a task goes right beside the one that it follows. */
const BESIDE_PERCENT: i32 = 40;
/** How often a task in an overfull stint looks for a smaller way before it leaves. */
const SMALLER_WAY_PERCENT: i32 = 40;
/** How many neighbours in the order a task asks for room. */
const TUCK_REACH: i32 = 28;
const ENTERING_WORK: i64 = 60;

/** Moves that put entries into a stint where they cost no rewrite. Each returns false if it found nothing to do. */
export class StintMoves {
  /** An owner that `tuck` must leave alone. */
  banned: Owner = none<Owner>();
  private readonly roster: Roster;
  private readonly dice: Dice;

  constructor(private readonly draws: Draws) {
    this.roster = draws.roster;
    this.dice = draws.dice;
  }

  /** Into the stint of a task with its circuit. */
  follow(entry: Entry): bool {
    const host = this.draws.sharer(entry);
    const way = this.draws.wayLike(entry, host.way, host.owner);
    if (host === entry || !way) return false;
    this.enter(entry, host, way, this.dice.percent(BESIDE_PERCENT));
    return true;
  }

  /** Into a stint near it that has room for it, or has its circuit. */
  tuck(entry: Entry): bool {
    const ways = entry.ways;
    const direction = this.draws.direction();
    if (this.roster.journal.halfFull) return false;
    for (let rank = 1; rank < TUCK_REACH; rank++) {
      const host = this.draws.neighbour(entry, rank, direction);
      if (!host || host.stint === entry.stint || host.owner === this.banned) continue;
      for (let tried = 0, choice = entry.way.implementation.index; tried < ways.length; tried++) {
        const way = ways[choice];
        choice = (choice === 0 ? ways.length : choice) - 1;
        const joins = host.written && way.need.fitsBeside(host.stint.fill, host.owner.limit);
        if (!joins && way.circuit !== host.way.circuit) continue;
        if (!this.draws.suits(host.owner, entry, way) || this.dice.percent(PASS_PERCENT)) continue;
        this.enter(entry, host, way, false);
        return true;
      }
    }
    return false;
  }

  /** Every task of a stint into others, which saves its rewrite. */
  disband(stint: Entry): bool {
    const entries = this.roster.entries;
    for (let index = 0; index < entries.length; index++)
      if (entries[index].stint === stint && !this.tuck(entries[index])) return false;
    return true;
  }

  /** Into a stint near it, whose tasks make room. */
  displace(entry: Entry): bool {
    const host = this.draws.near(entry);
    const way = this.draws.wayFor(entry, host.owner);
    if (host.stint === entry.stint || !host.written || !way) return false;
    this.enter(entry, host, way, false);
    this.spill(host.owner, host.stint, entry);
    return true;
  }

  /** Tasks other than `kept` leave the stint, or take smaller ways, until it fits the owner or all have tried. */
  spill(owner: Owner, stint: Entry, kept: Entry): void {
    const entries = this.roster.entries;
    if (stint.fill.fitsIn(owner.limit)) return;
    const step = this.dice.percent(50) ? 1 : entries.length - 1;
    this.draws.chargeScan();
    let index = this.dice.below(entries.length);
    for (let left = entries.length; left > 0 && !stint.fill.fitsIn(owner.limit); left--) {
      index += index + step < entries.length ? step : step - entries.length;
      const entry = entries[index];
      if (entry.stint !== stint || !entry.written || entry === kept || entry.owner !== owner) continue;
      if (this.roster.journal.halfFull) return;
      const way = this.dice.percent(SMALLER_WAY_PERCENT) ? this.draws.otherWay(entry) : entry.way;
      if (way !== entry.way && way.need.fitsIn(entry.way.need) && this.draws.admits(owner, entry, way))
        this.changeWay(entry, way);
      else this.tuck(entry);
    }
  }

  changeWay(entry: Entry, way: Way): void {
    if (entry.written) {
      this.roster.journal.keep(entry.stint.fill);
      entry.stint.fill.subtract(entry.way.need);
      entry.stint.fill.add(way.need);
    }
    this.roster.assign(entry, entry.owner, way);
  }

  private enter(entry: Entry, host: Entry, way: Way, beside: bool): void {
    const roster = this.roster;
    const fill = host.stint.fill;
    this.draws.work += ENTERING_WORK;
    if (entry.written) {
      roster.journal.keep(entry.stint.fill);
      entry.stint.fill.subtract(entry.way.need);
    }
    const written = host.written && (way.circuit !== host.way.circuit || way.need.fitsBeside(fill, host.owner.limit));
    if (written) {
      roster.journal.keep(fill);
      fill.add(way.need);
    }
    let position = entry.position;
    const step = host.position > position ? 1 : -1;
    // No farther than it takes to pass the owner's tasks of other loads.
    for (let at = position + step; at !== host.position; at += step) {
      const other = roster.order[at];
      if (other.owner === host.owner && (other.stint !== host.stint || (written && !other.written))) position = at;
    }
    if (beside) position = host.position - step * this.dice.below(2);
    roster.assign(entry, host.owner, way);
    entry.insists = false;
    entry.stint = host.stint;
    entry.written = written;
    roster.move(entry, position);
  }
}
