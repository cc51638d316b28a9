import { Random } from "../../../core/random";
import { Amounts, MAX_KINDS } from "../../model/amounts";
import { none } from "../../model/nodes";
import { Evaluator } from "../../state/evaluator";
import { Backlog } from "./backlog";
import { Cut, Tile } from "./cut";
import { Draft, MOST_IN_LOAD, Piece } from "./piece";

/** A load is chosen among this many tasks whose parents are loaded. */
const MOST_CANDIDATES: i32 = 64;
/** The most urgent task counts for this much more. The boost fades by this for each mean run time less of urgency. */
const BOOST: f32 = 0.58;
const BOOST_FADING: f32 = 1.8;
/** A further task may make a load this many times as long. */
const MOST_STRETCH: f32 = 1.3;
/** A task's worth moves at this rate towards its volume over this power of its last load's efficiency. */
const LEARNING_RATE: f32 = 0.056;
const HARDSHIP_POWER: f32 = 0.76;

/** Builds a plan for regions of given sizes: whenever one is free, it gets the load that wastes least of it. */
export class Tiler {
  // Of the run so far.
  makespan: f32 = 0;
  portFreeAt: f32 = 0;
  readonly backlog: Backlog;
  /** The load that `commit` makes. */
  readonly draft: Draft = new Draft();
  meanTime: f32 = 0;
  private cut: Cut = none<Cut>();
  private readonly weights: StaticArray<f32> = new StaticArray<f32>(MAX_KINDS);
  private readonly pieces: StaticArray<Piece>;
  private readonly fitting: StaticArray<Piece> = new StaticArray<Piece>(MOST_CANDIDATES);
  private readonly trial: Draft = new Draft();
  private readonly room: Amounts = new Amounts();
  private readonly tileOfLoad: StaticArray<i32>;
  private loadCount: i32 = 0;
  private markedLoadCount: i32 = 0;
  private markedMakespan: f32 = 0;
  private markedPortFreeAt: f32 = 0;

  constructor(private readonly evaluator: Evaluator) {
    const device = evaluator.plan.device;
    const tasks = evaluator.plan.problem.tasks;
    const pieces = new StaticArray<Piece>(tasks.length);
    this.pieces = pieces;
    this.backlog = new Backlog(pieces, evaluator.plan.problem.edgeCount);
    this.tileOfLoad = new StaticArray<i32>(tasks.length);
    let total: f32 = 1e-30;
    for (let kind = 0; kind < device.kinds; kind++) {
      let volume: f32 = 0;
      for (let index = 0; index < tasks.length; index++)
        volume += f32(tasks[index].need.at(kind)) * f32(tasks[index].time);
      this.weights[kind] = volume / f32(device.capacity.at(kind) + 1);
      total += this.weights[kind];
    }
    // A kind counts by the square of how scarce it is.
    for (let kind = 0; kind < device.kinds; kind++)
      this.weights[kind] = Mathf.pow(this.weights[kind] / total, 2) / f32(device.capacity.at(kind) + 1);
    for (let index = tasks.length - 1; index >= 0; index--) {
      const piece = new Piece();
      const task = tasks[index];
      pieces[index] = piece;
      piece.task = task;
      piece.need = task.need;
      piece.time = f32(task.time);
      piece.tail = f32(task.tail);
      piece.worth = piece.volume = this.areaOf(task.need) * (piece.time + 1);
      piece.children = new StaticArray<Piece>(task.children.length);
      for (let slot = 0; slot < task.children.length; slot++) piece.children[slot] = pieces[task.children[slot].index];
      this.meanTime += (piece.time + 1) / f32(tasks.length);
    }
  }

  areaOf(amounts: Amounts): f32 {
    let area: f32 = 1e-9;
    for (let kind = 0; kind < this.evaluator.plan.device.kinds; kind++)
      area += this.weights[kind] * f32(amounts.at(kind));
    return area;
  }

  start(cut: Cut): void {
    this.cut = cut;
    this.loadCount = 0;
    this.makespan = this.portFreeAt = 0;
    this.backlog.start();
    for (let index = 0; index < cut.count; index++) cut.tiles[index].start(this.areaOf(cut.tiles[index].size));
    this.evaluator.charge(2 * this.pieces.length + 20 * cut.count);
  }

  @inline get finished(): bool {
    return this.backlog.count === 0;
  }

  /** Makes every load that is left. False if some task fits no tile. */
  complete(): bool {
    while (!this.finished) {
      const tile = this.nextTile();
      if (!tile) return false;
      this.commit(tile);
    }
    return true;
  }

  /** The volume that the regions got through in a unit of time. Unlike the makespan, no straggler sets it. */
  get throughput(): f64 {
    const tiles = this.cut.tiles;
    let sum: f64 = 0;
    for (let index = 0; index < this.cut.count; index++)
      sum += tiles[index].volume / max<f32>(1, max(tiles[index].freeAt, this.portFreeAt));
    return sum;
  }

  /** The first tile to be free that holds an open task, with a load drafted for it; none if there is no such tile. */
  nextTile(): Tile {
    const cut = this.cut;
    for (let passed = 0; passed < cut.count; passed++) {
      let tile = cut.tiles[0];
      for (let index = 1; index < cut.count; index++)
        if (cut.tiles[index].wakeAt < tile.wakeAt) tile = cut.tiles[index];
      this.evaluator.charge(30 + 2 * cut.count);
      if (this.draftFor(tile)) return tile;
      tile.wakeAt = f32.POSITIVE_INFINITY;
    }
    return none<Tile>();
  }

  mark(): void {
    this.backlog.mark();
    this.markedLoadCount = this.loadCount;
    this.markedMakespan = this.makespan;
    this.markedPortFreeAt = this.portFreeAt;
    for (let index = 0; index < this.cut.count; index++)
      this.cut.tiles[index].markedFreeAt = this.cut.tiles[index].freeAt;
  }

  /** Takes back the loads since the mark, though not from the tiles' records of their use. `commit` must come next. */
  rewind(): void {
    this.backlog.rewind();
    this.loadCount = this.markedLoadCount;
    this.makespan = this.markedMakespan;
    this.portFreeAt = this.markedPortFreeAt;
    for (let index = 0; index < this.cut.count; index++)
      this.cut.tiles[index].freeAt = this.cut.tiles[index].markedFreeAt;
    this.evaluator.charge(50 + this.backlog.count / 4);
  }

  /** Raises the worth of the tasks that the last run placed badly. */
  learn(): void {
    for (let index = 0; index < this.pieces.length; index++) {
      const piece = this.pieces[index];
      piece.worth +=
        LEARNING_RATE * (piece.volume / Mathf.pow(max<f32>(0.2, piece.efficiency), HARDSHIP_POWER) - piece.worth);
    }
    this.evaluator.charge(15 * this.pieces.length);
  }

  /** Makes the last run's plan the one under edit, not yet resized. */
  emit(): void {
    const plan = this.evaluator.plan;
    plan.clear();
    for (let load = 0; load < this.loadCount; load++) {
      plan.order[load] = plan.addLoad(plan.ends.previous, plan.regions[this.tileOfLoad[load]]);
      plan.journal.forget();
    }
    for (let index = this.pieces.length - 1; index >= 0; index--) {
      plan.insert(this.pieces[index].task, plan.order[this.pieces[index].load]);
      plan.journal.forget();
    }
    this.evaluator.charge(40 * this.pieces.length);
  }

  @inline private loadedAt(tile: Tile): f32 {
    return max(this.portFreeAt, tile.freeAt) + tile.loadTime;
  }

  /**
   * Tries each task as the most worthwhile of the load, with the next best that fit beside it. Each task's gain is
   * lowered by a random share of up to `blur`. False if no open task fits.
   */
  draftFor(tile: Tile, blur: f32 = 0, random: Random | null = null): bool {
    const backlog = this.backlog;
    const trial = this.trial;
    const loadedAt = this.loadedAt(tile);
    const fitting = this.fitting;
    const room = this.room;
    const longestTail = backlog.longestTail;
    const fading = BOOST_FADING / this.meanTime;
    let count = 0;
    let work = 0;
    for (let at = backlog.count - 1; at >= max(0, backlog.count - MOST_CANDIDATES); at--) {
      const piece = backlog.open[at];
      work += 3;
      if (!piece.need.fitsIn(tile.size)) continue;
      piece.end = max(loadedAt, piece.readyAt) + piece.time;
      piece.gain = piece.urgentWorth(longestTail, BOOST, fading);
      if (random) piece.gain *= 1 - blur * f32(random.fraction());
      let place = count++;
      for (; place > 0 && fitting[place - 1].gain < piece.gain; place--) fitting[place] = fitting[place - 1];
      fitting[place] = piece;
      work += 8 + count - place;
    }
    let best: f32 = -1;
    for (let lead = 0; lead < count; lead++) {
      const piece = fitting[lead];
      const span = piece.end - tile.freeAt + 1;
      let gain = piece.gain;
      let end = piece.end;
      let size = 1;
      trial.pieces[0] = piece;
      room.copy(tile.size);
      room.subtract(piece.need);
      for (let other = lead + 1; other < count && size < MOST_IN_LOAD; other++) {
        const partner = fitting[other];
        work += 2;
        if (!partner.need.fitsIn(room)) continue;
        if ((gain + partner.gain) * (end - tile.freeAt + 1) <= gain * (max(end, partner.end) - tile.freeAt + 1))
          continue;
        if (partner.end - tile.freeAt > MOST_STRETCH * span) continue;
        room.subtract(partner.need);
        gain += partner.gain;
        end = max(end, partner.end);
        trial.pieces[size++] = partner;
      }
      work += 10;
      const score = gain / (end - tile.freeAt + 1);
      if (score <= best) continue;
      best = score;
      trial.count = size;
      this.draft.copy(trial);
    }
    this.evaluator.charge(2 * work);
    return count > 0;
  }

  /** Loads the draft into the tile. */
  commit(tile: Tile): void {
    const draft = this.draft;
    const from = tile.freeAt;
    let volume: f32 = 0;
    this.portFreeAt = this.loadedAt(tile);
    this.room.clear();
    for (let slot = 0; slot < draft.count; slot++) {
      const piece = draft.pieces[slot];
      const end = max(this.portFreeAt, piece.readyAt) + piece.time;
      piece.load = this.loadCount;
      volume += piece.volume;
      this.room.add(piece.need);
      tile.worth += piece.worth;
      tile.freeAt = max(tile.freeAt, end);
      this.backlog.take(piece, end);
      this.evaluator.charge(60 + 4 * piece.children.length);
    }
    for (let slot = 0; slot < draft.count; slot++)
      draft.pieces[slot].efficiency = volume / (tile.area * (tile.freeAt - from + 1));
    tile.used.raise(this.room);
    tile.volume += volume;
    this.tileOfLoad[this.loadCount++] = tile.index;
    this.makespan = max(this.makespan, tile.freeAt);
    for (let index = 0; index < this.cut.count; index++) this.cut.tiles[index].wakeAt = this.cut.tiles[index].freeAt;
  }
}
