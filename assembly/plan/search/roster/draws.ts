import { none } from "../../model/nodes";
import { Dice } from "../moves/dice";
import { Entry, Owner, Way } from "./nodes";
import { Roster } from "./roster";

/** How many places of the order count as near. */
export const REACH: i32 = 7;
const NEW_OWNER_PERCENT: i32 = 8;
const NEAR_OWNER_PERCENT: i32 = 24;
const SAME_WAY_PERCENT: i32 = 65;
const STRAINED_PERCENT: i32 = 70;
const NEIGHBOUR_WORK: i64 = 8;
const WAY_WORK: i64 = 25;

/** Random choices of the entries, owners and ways that a move of a roster works on. */
export class Draws {
  /** Of the draws and of the moves that use them, since it was last charged. */
  work: i64 = 0;

  constructor(
    readonly roster: Roster,
    readonly dice: Dice,
  ) {}

  /** For a move that looks at every entry. */
  @inline chargeScan(): void {
    this.work += 2 * this.roster.order.length;
  }

  /** A step along the order, forwards or backwards. */
  @inline direction(): i32 {
    return 2 * this.dice.below(2) - 1;
  }

  @inline anyEntry(): Entry {
    return this.roster.order[this.dice.below(this.roster.order.length)];
  }

  /** More often one whose owner is busy for most of the period. */
  @inline strainedEntry(): Entry {
    let entry = this.anyEntry();
    for (let rivals = this.dice.percent(STRAINED_PERCENT) ? 2 : 0; rivals > 0; rivals--) {
      const rival = this.anyEntry();
      if (rival.owner.strain > entry.owner.strain) entry = rival;
    }
    return entry;
  }

  /** Another entry, the nearer in the order the likelier. */
  near(entry: Entry): Entry {
    const order = this.roster.order;
    const position = entry.position + this.direction() * (1 + this.dice.below(1 + this.dice.below(2 * REACH)));
    return u32(position) < u32(order.length) ? order[position] : this.anyEntry();
  }

  /** The entries around one, from `rank` 1 on and by turns on either side; none past the ends of the order. */
  @inline neighbour(entry: Entry, rank: i32, direction: i32): Entry {
    this.work += NEIGHBOUR_WORK;
    const position = entry.position + direction * ((rank & 1) === 1 ? -((rank + 1) >> 1) : rank >> 1);
    return u32(position) < u32(this.roster.order.length) ? this.roster.order[position] : none<Entry>();
  }

  /** An entry of the same family in another stint, or `entry` if the draw finds none. */
  sharer(entry: Entry): Entry {
    const order = this.roster.order;
    const step = this.direction();
    let skipped = this.dice.below(1 + this.dice.below(8));
    let found = entry;
    for (let position = entry.position + step; u32(position) < u32(order.length) && skipped >= 0; position += step) {
      const other = order[position];
      if (other.family !== entry.family || other.stint === entry.stint) continue;
      found = other;
      skipped--;
    }
    return found;
  }

  @inline anyOwner(): Owner {
    return this.roster.owners[this.dice.below(this.roster.span)];
  }

  /** Mostly another than the entry has, and now and then a new one. */
  ownerFor(entry: Entry): Owner {
    const roster = this.roster;
    if (!roster.fixed && this.dice.percent(NEW_OWNER_PERCENT)) {
      let index = roster.plan.problem.cores;
      while (index < roster.span && roster.owners[index].used) index++;
      if (index < roster.owners.length) {
        const fresh = roster.owners[index];
        roster.span = max(roster.span, index + 1);
        roster.journal.keep(fresh.limit);
        fresh.limit.clear();
        return fresh;
      }
    }
    let owner = entry.owner;
    for (let draws = 0; draws < 3 && (owner === entry.owner || !owner.used); draws++)
      owner = this.dice.percent(NEAR_OWNER_PERCENT) ? this.near(entry).owner : this.anyOwner();
    return owner;
  }

  /** Whether the problem's rules let the owner run the task in this way. */
  @inline admits(owner: Owner, entry: Entry, way: Way): bool {
    const plan = this.roster.plan;
    return !plan.problem.restricted || plan.admits(plan.regions[owner.index], entry.task, way.implementation);
  }

  @inline suits(owner: Owner, entry: Entry, way: Way): bool {
    return way.need.fitsIn(owner.limit) && this.admits(owner, entry, way);
  }

  /** A way that suits the owner, mostly the one that the entry has; none if there is none. */
  wayFor(entry: Entry, owner: Owner): Way {
    const ways = entry.ways;
    this.work += WAY_WORK;
    if (this.suits(owner, entry, entry.way) && (ways.length === 1 || this.dice.percent(SAME_WAY_PERCENT)))
      return entry.way;
    for (let tried = 0, index = this.dice.below(ways.length); tried < ways.length; tried++) {
      if (this.suits(owner, entry, ways[index])) return ways[index];
      if (++index === ways.length) index = 0;
    }
    return none<Way>();
  }

  /** The entry's way with the circuit of `like`, if it has one and the owner admits it. */
  wayLike(entry: Entry, like: Way, owner: Owner): Way {
    for (let index = 0; index < entry.ways.length; index++) {
      const way = entry.ways[index];
      if (way.circuit === like.circuit && this.admits(owner, entry, way)) return way;
    }
    return none<Way>();
  }

  /** The same way only if there is no other. */
  otherWay(entry: Entry): Way {
    const count = entry.ways.length;
    return entry.ways[(entry.way.implementation.index + 1 + this.dice.below(count - 1)) % count];
  }
}
