import { Random } from "../../../core/random";
import { none } from "../../model/nodes";
import { Evaluator } from "../../state/evaluator";
import { Phase } from "../../state/phase";
import { Cut, Tile } from "./cut";
import { Draft } from "./piece";
import { Tiler } from "./tiler";
import { Tiling } from "./tiling";

/** How many loads are tried for a free tile, and how many draws it may take to find them. */
const MOST_OPTIONS: i32 = 4;
const DRAWS: i32 = 10;
/** A draw hides up to this share of each task's gain from the tiler. */
const BLUR: f32 = 0.45;
/** How far an option is followed, in mean run times. */
const HORIZON: f32 = 2.6;
/** The most urgent task earns this much more. That fades by the second for each mean run time less of urgency. */
const BOOST: f32 = 0.2;
const BOOST_FADING: f32 = 0.5;
/** A tile's time costs this many times what it earned in a greedy run. */
const MARKUP: f32 = 1.1;

/**
 * Fills the best cut with foresight. A greedy load often takes a task that another tile would have used better, so
 * each of a few loads is followed by greedy ones for a while, and the one that led to the least waste is kept.
 */
export class Pilot extends Phase {
  private tiler: Tiler = none<Tiler>();
  private readonly cut: Cut;
  private readonly option: Draft = new Draft();
  private readonly best: Draft = new Draft();
  private readonly tried: StaticArray<u64> = new StaticArray<u64>(MOST_OPTIONS);
  /** For each tile, the price of a unit of its time. */
  private readonly rents: StaticArray<f32>;

  constructor(
    evaluator: Evaluator,
    private readonly tiling: Tiling,
    private readonly random: Random,
    budget: i64,
  ) {
    super(evaluator, budget);
    this.cut = tiling.best;
    this.rents = new StaticArray<f32>(tiling.best.tiles.length);
  }

  protected step(): bool {
    if (this.cut.count === 0) return false;
    if (!this.tiler || this.tiler.finished) this.startRun();
    this.addLoad();
    if (!this.tiler.finished) return true;
    this.tiling.offerRun();
    this.tiler.learn();
    return true;
  }

  /** A run that the budget cuts short ends greedily. */
  protected finish(): void {
    if (!this.tiler || this.tiler.finished) return;
    this.tiler.complete();
    this.tiling.offerRun();
  }

  private startRun(): void {
    const tiler = this.tiling.tiler;
    const cut = this.cut;
    this.tiler = tiler;
    this.evaluator.evaluations += 2;
    tiler.start(cut);
    tiler.complete();
    for (let index = 0; index < cut.count; index++)
      this.rents[index] = (MARKUP * cut.tiles[index].worth) / max<f32>(1, tiler.makespan);
    tiler.start(cut);
  }

  private addLoad(): void {
    const tiler = this.tiler;
    const tile = tiler.nextTile();
    const until = max(tile.freeAt, tiler.portFreeAt) + HORIZON * tiler.meanTime;
    let most = f32.NEGATIVE_INFINITY;
    let count = 0;
    tiler.mark();
    this.best.copy(tiler.draft);
    for (let draws = 0; draws < DRAWS && count < MOST_OPTIONS; draws++) {
      if (draws > 0) tiler.draftFor(tile, BLUR, this.random);
      const fingerprint = tiler.draft.fingerprint;
      let twin = 0;
      while (twin < count && this.tried[twin] !== fingerprint) twin++;
      if (twin < count) continue;
      this.tried[count++] = fingerprint;
      this.option.copy(tiler.draft);
      const profit = this.follow(tile, until);
      tiler.rewind();
      if (profit <= most) continue;
      most = profit;
      this.best.copy(this.option);
    }
    tiler.draft.copy(this.best);
    tiler.commit(tile);
  }

  /** Makes the drafted load and those that follow it before `until`. Gives their tasks' worth less the tiles' rents. */
  private follow(tile: Tile, until: f32): f32 {
    const tiler = this.tiler;
    const draft = tiler.draft;
    const longestTail = tiler.backlog.longestTail;
    const fading = BOOST_FADING / tiler.meanTime;
    let profit: f32 = 0;
    do {
      for (let slot = 0; slot < draft.count; slot++)
        profit += draft.pieces[slot].urgentWorth(longestTail, BOOST, fading);
      tiler.commit(tile);
      tile = tiler.finished ? none<Tile>() : tiler.nextTile();
    } while (tile && tile.freeAt < until);
    for (let index = 0; index < this.cut.count; index++) {
      const busyUntil = tiler.finished ? tiler.makespan : max(until, this.cut.tiles[index].freeAt);
      profit -= this.rents[index] * (busyUntil - until);
    }
    return profit;
  }
}
