import { Amounts } from "../../model/amounts";
import { Dice } from "../moves/dice";
import { Draws } from "./draws";
import { Entry, Owner } from "./nodes";
import { Roster } from "./roster";

/** How often an owner grows for a task that it is given and cannot hold. */
const GROW_PERCENT: i32 = 80;
/** How often an owner that grows may use all of the quickest rectangle for its new size. */
const WHOLE_RECTANGLE_PERCENT: i32 = 50;

/** Moves of one entry or two. Each returns false if it found nothing to do. */
export class EntryMoves {
  private readonly roster: Roster;
  private readonly dice: Dice;
  private readonly raised: Amounts = new Amounts();

  constructor(private readonly draws: Draws) {
    this.roster = draws.roster;
    this.dice = draws.dice;
  }

  give(entry: Entry, owner: Owner): bool {
    if (owner === entry.owner) return false;
    let way = this.draws.wayFor(entry, owner);
    if (!way) {
      way = entry.ways[this.dice.below(entry.ways.length)];
      if (owner.used && !this.dice.percent(GROW_PERCENT)) return false;
      if (!this.draws.admits(owner, entry, way) || !this.raiseLimit(owner, way.need)) return false;
    }
    this.roster.assign(entry, owner, way);
    entry.insists = false;
    return true;
  }

  /** Lets the owner hold `need` as well as what it holds now, if any region can. */
  raiseLimit(owner: Owner, need: Amounts): bool {
    const device = this.roster.plan.device;
    const fabric = device.fabric;
    const limit = this.raised;
    if (this.roster.fixed || owner.core) return false;
    limit.copy(need);
    limit.raise(owner.used ? owner.size : owner.limit);
    if (!limit.fitsIn(device.room)) return false;
    if (fabric) {
      const quickest = fabric.quickest(limit);
      if (!quickest) return false;
      if (this.dice.percent(WHOLE_RECTANGLE_PERCENT)) limit.copy(quickest.capacity);
    }
    this.roster.journal.keep(owner.limit);
    owner.limit.copy(limit);
    return true;
  }

  /** Two entries trade owners and, if `moving`, positions. Those of one family trade circuits too. */
  swap(entry: Entry, other: Entry, moving: bool): bool {
    const roster = this.roster;
    const owner = entry.owner;
    const position = entry.position;
    if (other.stint === entry.stint) return false;
    if (entry.family === other.family) {
      const way = this.draws.wayLike(entry, other.way, other.owner);
      const otherWay = this.draws.wayLike(other, entry.way, owner);
      if (!way || !otherWay) return false;
      roster.assign(entry, other.owner, way);
      roster.assign(other, owner, otherWay);
    } else if (owner !== other.owner && !(this.give(entry, other.owner) && this.give(other, owner))) return false;
    if (!moving && owner !== entry.owner) return true;
    roster.move(entry, other.position);
    roster.move(other, position);
    return true;
  }

  /** Past the next task of its owner, or of the owner's next stint. */
  overtake(entry: Entry): bool {
    const order = this.roster.order;
    const step = this.draws.direction();
    const leaving = this.dice.percent(50);
    for (let position = entry.position + step; u32(position) < u32(order.length); position += step) {
      if (order[position].owner !== entry.owner || (leaving && order[position].stint === entry.stint)) continue;
      this.roster.move(entry, position);
      return true;
    }
    return false;
  }

  /** Makes the entry begin a rewrite, or no longer. */
  cut(entry: Entry): bool {
    this.roster.journal.keep(entry);
    entry.insists = !entry.insists;
    return true;
  }

  reimplement(entry: Entry): bool {
    const roster = this.roster;
    const way = this.draws.otherWay(entry);
    if (way === entry.way) return false;
    let owner = entry.owner;
    if (way.implementation.software) owner = roster.owners[this.dice.below(roster.plan.problem.cores)];
    else if (owner.core) owner = this.draws.ownerFor(entry);
    if (!this.draws.admits(owner, entry, way)) return false;
    if (!way.need.fitsIn(owner.limit) && !this.raiseLimit(owner, way.need)) return false;
    roster.assign(entry, owner, way);
    return true;
  }
}
