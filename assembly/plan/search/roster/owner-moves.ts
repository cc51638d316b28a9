import { Placer, Site } from "../../die/placer";
import { Amounts } from "../../model/amounts";
import { none } from "../../model/nodes";
import { Rectangle } from "../../model/rectangle";
import { Dice } from "../moves/dice";
import { Draws } from "./draws";
import { EntryMoves } from "./entry-moves";
import { Entry, MOST_OWNERS, Owner } from "./nodes";
import { Roster } from "./roster";
import { StintMoves } from "./stint-moves";

/** How often the tasks of an owner that shrinks look for room in other stints, and do not just take more rewrites. */
const SPILL_PERCENT: i32 = 75;
/** How often room is made by pushing neighbours aside, where there is a die. */
const PUSH_PERCENT: i32 = 50;
const DISSOLVE_PERCENT: i32 = 15;
/** Of this many rectangles, a push takes the one that overlaps least. */
const PUSH_DRAWS: i32 = 8;
/** Of this many owners, the least strained has to make room. */
const VICTIM_DRAWS: i32 = 3;
const OVERLAP_WORK: i64 = 5;

/** Moves that change what a region can hold, and carry its tasks along. Each returns false if it fails. */
export class OwnerMoves {
  private readonly roster: Roster;
  private readonly dice: Dice;
  private readonly sum: Amounts = new Amounts();
  private readonly sites: StaticArray<Site> = new StaticArray<Site>(MOST_OWNERS);

  constructor(
    private readonly draws: Draws,
    private readonly entryMoves: EntryMoves,
    private readonly stintMoves: StintMoves,
    /** Absent where there is no die. */
    private readonly placer: Placer,
  ) {
    this.roster = draws.roster;
    this.dice = draws.dice;
  }

  /** Lets the owner hold this task with one more of its neighbours than it can now. */
  grow(entry: Entry): bool {
    const order = this.roster.order;
    const owner = entry.owner;
    const step = this.draws.direction();
    this.sum.clear();
    for (let position = entry.position; u32(position) < u32(order.length); position += step) {
      if (order[position].owner !== owner) continue;
      this.sum.add(order[position].way.need);
      if (!this.sum.fitsIn(owner.limit)) return this.entryMoves.raiseLimit(owner, this.sum);
    }
    return false;
  }

  /** Lowers the limit below the size in one kind. */
  shrink(owner: Owner): bool {
    const device = this.roster.plan.device;
    const kind = this.dice.below(device.kinds);
    if (owner.size.at(kind) === 0) return false;
    const size = (this.placer ? this.placer.fabric.roundedUp(owner.size) : owner.size).at(kind);
    this.roster.journal.keep(owner.limit);
    owner.limit.put(kind, min(owner.size.at(kind) - 1, size - this.dice.below(1 + this.dice.below(1 + (size >> 1)))));
    return this.squeeze(owner);
  }

  /** Merges the owner with another, or shares its tasks out among the rest. */
  dissolve(owner: Owner): bool {
    const order = this.roster.order;
    const heir = this.draws.anyEntry().owner;
    if (heir === owner || owner.core) return false;
    if (this.dice.percent(50)) {
      this.sum.copy(heir.size);
      this.sum.add(owner.size);
      if (!this.entryMoves.raiseLimit(heir, this.sum)) return false;
      for (let position = 0; position < order.length; position++)
        if (order[position].owner === owner) this.entryMoves.give(order[position], heir);
      return true;
    }
    this.roster.journal.keep(owner.limit);
    owner.limit.clear();
    this.stintMoves.banned = owner;
    const done = this.squeeze(owner);
    this.stintMoves.banned = none<Owner>();
    return done;
  }

  /** Pushes a region that has no place onto the die, or takes from one that is little strained. */
  makeRoom(): bool {
    const roster = this.roster;
    if (this.placer && this.dice.percent(PUSH_PERCENT)) {
      for (let index = roster.plan.problem.cores; index < roster.span; index++)
        if (roster.owners[index].used && !roster.owners[index].rectangle) return this.push(roster.owners[index]);
    }
    let victim = none<Owner>();
    for (let draws = 2 * VICTIM_DRAWS, found = 0; draws > 0 && found < VICTIM_DRAWS; draws--) {
      const owner = this.draws.anyOwner();
      if (!owner.used || owner.core || (this.placer && !owner.rectangle)) continue;
      found++;
      if (!victim || owner.strain < victim.strain) victim = owner;
    }
    if (!victim) return false;
    return this.dice.percent(DISSOLVE_PERCENT) ? this.dissolve(victim) : this.shrink(victim);
  }

  /** Gives the owner another rectangle. Those in its way move if they can, and else make do with what remains of theirs. */
  push(owner: Owner): bool {
    const roster = this.roster;
    const placer = this.placer;
    const wanted = this.leastInTheWay(owner);
    if (!wanted) return false;
    this.settle(owner, wanted);
    let displaced: u32 = 0;
    placer.count = 0;
    for (let index = 0; index < roster.span; index++) {
      const other = roster.owners[index];
      if (!other.rectangle) continue;
      if (other !== owner && other.rectangle.overlaps(wanted)) {
        displaced |= 1 << index;
        this.settle(other, placer.fabric.remainder(other.rectangle, wanted));
      }
      this.sites[index] = placer.add(other.size, 1, other.rectangle);
    }
    for (let rest = displaced; rest !== 0; rest &= rest - 1) {
      const other = roster.owners[ctz(rest)];
      const site = this.sites[other.index];
      site.rectangle = none<Rectangle>();
      const free = placer.quickestFree(other.size);
      if (free) {
        this.settle(other, free);
        displaced ^= 1 << other.index;
      }
      site.rectangle = other.rectangle;
    }
    for (; displaced !== 0; displaced &= displaced - 1) if (!this.squeeze(roster.owners[ctz(displaced)])) return false;
    return true;
  }

  private leastInTheWay(owner: Owner): Rectangle {
    const roster = this.roster;
    let best = none<Rectangle>();
    let least = i64.MAX_VALUE;
    for (let draws = PUSH_DRAWS; draws > 0; draws--) {
      const option = this.placer.anyOption(owner.size);
      if (!option) break;
      let cells: i64 = 0;
      for (let index = 0; index < roster.span; index++) {
        const taken = roster.owners[index].rectangle;
        if (taken && index !== owner.index && taken.overlaps(option)) cells += taken.cellsShared(option);
      }
      this.placer.fabric.work += OVERLAP_WORK * roster.span;
      if (cells >= least) continue;
      least = cells;
      best = option;
    }
    return best;
  }

  private settle(owner: Owner, rectangle: Rectangle): void {
    const roster = this.roster;
    roster.journal.keep(owner.place);
    roster.journal.keep(owner.limit);
    owner.rectangle = rectangle;
    if (rectangle) {
      owner.limit.copy(rectangle.capacity);
      roster.setLoadTime(owner, rectangle.loadTime);
    } else owner.limit.clear();
  }

  /** Fits the owner's tasks to a limit that has been lowered: they take smaller ways or other owners. */
  private squeeze(owner: Owner): bool {
    const roster = this.roster;
    const entries = roster.entries;
    const spilling = this.dice.percent(SPILL_PERCENT);
    this.draws.chargeScan();
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index];
      if (entry.owner !== owner || entry.way.need.fitsIn(owner.limit)) continue;
      if (roster.journal.halfFull) return false;
      const way = this.draws.wayFor(entry, owner);
      if (way) this.stintMoves.changeWay(entry, way);
      else if (!(spilling && this.stintMoves.tuck(entry)) && !this.evict(entry)) return false;
    }
    let stint = none<Entry>();
    for (let position = 0; spilling && position < entries.length; position++) {
      const entry = roster.order[position];
      if (entry.owner !== owner || entry.stint === stint) continue;
      stint = entry.stint;
      this.stintMoves.spill(owner, stint, none<Entry>());
    }
    return true;
  }

  /** To the nearest other owner in the order that holds it. */
  private evict(entry: Entry): bool {
    const direction = this.draws.direction();
    let refused: u32 = 1 << entry.owner.index;
    for (let rank = 1; rank < 2 * this.roster.order.length && popcnt(refused) < u32(this.roster.span); rank++) {
      const host = this.draws.neighbour(entry, rank, direction);
      if (!host || ((refused >> host.owner.index) & 1) === 1) continue;
      const way = this.draws.wayFor(entry, host.owner);
      refused |= 1 << host.owner.index;
      if (!way) continue;
      this.roster.assign(entry, host.owner, way);
      entry.insists = false;
      return true;
    }
    return false;
  }
}
