import { Placer } from "../../die/placer";
import { none } from "../../model/nodes";
import { Dice } from "../moves/dice";
import { buildWheel } from "../moves/wheel";
import { Critic } from "./critic";
import { Draws } from "./draws";
import { EntryMoves } from "./entry-moves";
import { GroupMoves } from "./group-moves";
import { Entry, Owner } from "./nodes";
import { OwnerMoves } from "./owner-moves";
import { MOST_CHAINED, Roster } from "./roster";
import { StintMoves } from "./stint-moves";

const enum Move {
  Give,
  Swap,
  Overtake,
  Shift,
  Cut,
  GiveStint,
  SwapStints,
  GiveStretch,
  SwapTails,
  Tuck,
  Disband,
  Displace,
  // For shared circuits.
  Follow,
  SwapAlike,
  GiveAlike,
  // For alternatives.
  Reimplement,
  ReimplementAlike,
  ReimplementStint,
  // For regions that are not fixed.
  Grow,
  Shrink,
  Dissolve,
  // For a die.
  Push,
  Shake,
}

// In the order of the enum, tuned on generated problems. A hot search gains most from stints, a cold one from tasks.
const EARLY_SHARES: StaticArray<u8> = [
  24, 10, 7, 8, 2, 108, 50, 18, 2, 14, 5, 13, 24, 30, 32, 14, 15, 8, 7, 8, 2, 8, 2,
];
const LATE_SHARES: StaticArray<u8> = [19, 18, 19, 24, 2, 55, 36, 5, 4, 29, 5, 13, 39, 45, 5, 17, 13, 8, 3, 9, 2, 3, 3];
/** How often a step starts from a task on a longest path. */
const CRITICAL_PERCENT: i32 = 88;
/** How often one more move joins the chain, and how often that starts near the last. */
const CHAIN_PERCENT: i32 = 3;
const FOCUS_PERCENT: i32 = 70;
/** How often a task that changes owner changes position too. */
const SHIFT_PERCENT: i32 = 88;
const MOVE_WORK: i64 = 130;

/** Edits a roster by short chains of moves. */
export class Mover {
  /** An owner that the last chain wants moved to a random rectangle. */
  shaken: Owner = none<Owner>();
  private readonly ownerMoves: OwnerMoves;
  readonly draws: Draws;
  private readonly entryMoves: EntryMoves;
  private readonly groupMoves: GroupMoves;
  private readonly stintMoves: StintMoves;
  private readonly earlyWheel: StaticArray<u8>;
  private readonly lateWheel: StaticArray<u8>;
  private latePercent: i32 = 0;

  constructor(
    private readonly roster: Roster,
    private readonly critic: Critic,
    private readonly dice: Dice,
    placer: Placer,
  ) {
    const problem = roster.plan.problem;
    const draws = new Draws(roster, dice);
    const entryMoves = new EntryMoves(draws);
    const stintMoves = new StintMoves(draws);
    const unused =
      (problem.sharesModules ? 0 : 7 << Move.Follow) |
      (problem.hasAlternatives ? 0 : 7 << Move.Reimplement) |
      (roster.fixed ? 7 << Move.Grow : 0) |
      (placer ? 0 : 3 << Move.Push);
    this.draws = draws;
    this.entryMoves = entryMoves;
    this.stintMoves = stintMoves;
    this.groupMoves = new GroupMoves(draws, entryMoves);
    this.ownerMoves = new OwnerMoves(draws, entryMoves, stintMoves, placer);
    this.earlyWheel = buildWheel(EARLY_SHARES, unused);
    this.lateWheel = buildWheel(LATE_SHARES, unused);
  }

  /** Blends the two sets of shares by the part of the search that is done. */
  coolTo(fraction: f64): void {
    this.latePercent = i32(100 * fraction);
  }

  /** False if a move failed, and the roster must then be undone. */
  @inline propose(): bool {
    const dice = this.dice;
    const critic = this.critic;
    const critical = critic.count > 0 && dice.percent(CRITICAL_PERCENT);
    let entry = critical ? critic.critical[dice.below(critic.count)] : this.draws.strainedEntry();
    this.shaken = none<Owner>();
    if (!this.make(this.spin(), entry)) return false;
    for (let links = 1; links < MOST_CHAINED && dice.percent(CHAIN_PERCENT); links++) {
      entry = dice.percent(FOCUS_PERCENT) ? this.draws.near(entry) : this.draws.anyEntry();
      if (!this.make(this.spin(), entry)) return false;
    }
    return true;
  }

  /** For an edit that would be a gain if the device had room for it. */
  makeRoom(): bool {
    this.draws.work += MOVE_WORK;
    return this.ownerMoves.makeRoom();
  }

  @inline private spin(): Move {
    const wheel = this.dice.percent(this.latePercent) ? this.lateWheel : this.earlyWheel;
    return wheel[this.dice.below(wheel.length)];
  }

  private make(move: Move, entry: Entry): bool {
    const draws = this.draws;
    const dice = this.dice;
    draws.work += MOVE_WORK;
    switch (move) {
      case Move.Give:
        if (!this.entryMoves.give(entry, draws.ownerFor(entry))) return false;
        if (dice.percent(SHIFT_PERCENT)) this.roster.move(entry, draws.near(entry).position);
        return true;
      case Move.Swap:
        return this.entryMoves.swap(entry, draws.near(entry), dice.percent(50));
      case Move.Overtake:
        return this.entryMoves.overtake(entry);
      case Move.Shift:
        this.roster.move(entry, draws.near(entry).position);
        return true;
      case Move.Cut:
        return this.entryMoves.cut(entry);
      case Move.GiveStint:
        return this.groupMoves.giveStint(entry, draws.ownerFor(entry));
      case Move.SwapStints:
        return this.groupMoves.swapStints(entry, dice.percent(50) ? draws.near(entry) : draws.anyEntry());
      case Move.GiveStretch:
        return this.groupMoves.giveStretch(entry, draws.ownerFor(entry));
      case Move.SwapTails:
        return this.groupMoves.swapTails(entry, draws.anyEntry().owner);
      case Move.Tuck:
        return this.stintMoves.tuck(entry);
      case Move.Disband:
        return this.stintMoves.disband(entry.stint);
      case Move.Displace:
        return this.stintMoves.displace(entry);
      case Move.Follow:
        return this.stintMoves.follow(entry);
      case Move.SwapAlike:
        return this.entryMoves.swap(entry, draws.sharer(entry), dice.percent(80));
      case Move.GiveAlike:
        return this.groupMoves.giveAlike(entry, draws.ownerFor(entry));
      case Move.Reimplement:
        return this.entryMoves.reimplement(entry);
      case Move.ReimplementAlike:
        return this.groupMoves.reimplementAlike(entry);
      case Move.ReimplementStint:
        return this.groupMoves.reimplementStint(entry);
      case Move.Grow:
        return this.ownerMoves.grow(entry);
      case Move.Shrink:
        return this.ownerMoves.shrink(entry.owner);
      case Move.Dissolve:
        return this.ownerMoves.dissolve(entry.owner);
      case Move.Push:
        return !!entry.owner.rectangle && this.ownerMoves.push(entry.owner);
      default:
        if (!entry.owner.core) this.shaken = entry.owner;
        return !entry.owner.core;
    }
  }
}
