import { Random } from "../../../core/random";
import { Layout } from "../../model/device";
import { NEVER, none } from "../../model/nodes";
import { Problem } from "../../model/problem";
import { Evaluator } from "../../state/evaluator";
import { Incumbent } from "../../state/incumbent";
import { Phase } from "../../state/phase";
import { Cut } from "./cut";
import { CutMoves } from "./cut-moves";
import { Tiler } from "./tiler";

const MOST_TILES: i32 = 64;
// Costs are logarithms, so these are shares of a plan's length.
const HOT: f64 = 0.007;
const COLD: f64 = 0.002;
/** The tiler's prices move, so a cut that was judged in a lucky run must not hold its place for ever. */
const AGEING: f64 = 0.0003;
/** A cut is judged by its throughput at first. By the end its makespan counts for this much. */
const LAST_MAKESPAN_WEIGHT: f64 = 0.42;

/** For graphs that the area limits: anneals the sizes of the regions, judging each cut by how well the tiler fills it. */
export class Tiling extends Phase {
  tiler: Tiler = none<Tiler>();
  private moves: CutMoves = none<CutMoves>();
  /** The cut of the shortest run, which is empty until there is one. */
  readonly best: Cut;
  private bestMakespan: f32 = f32.POSITIVE_INFINITY;
  private readonly current: Cut;
  private readonly candidate: Cut;
  // Of the current cut: the logarithms of its makespan and of the time that a unit of volume takes.
  private length: f64 = Infinity;
  private slowness: f64 = Infinity;

  static suits(problem: Problem): bool {
    const unplaced = !problem.device.fabric;
    return unplaced && problem.plain && !problem.sharesModules && !problem.restricted && !problem.hasAlternatives;
  }

  constructor(
    evaluator: Evaluator,
    private readonly incumbent: Incumbent,
    private readonly random: Random,
    budget: i64,
  ) {
    super(evaluator, budget);
    const capacity = min(MOST_TILES, evaluator.plan.regions.length);
    this.best = new Cut(capacity);
    this.current = new Cut(capacity);
    this.candidate = new Cut(capacity);
  }

  protected prepare(): void {
    const plan = this.evaluator.plan;
    const current = this.current;
    this.incumbent.shortest.reopen();
    this.tiler = new Tiler(this.evaluator);
    this.moves = new CutMoves(this.evaluator, this.tiler, this.random);
    for (let index = 0; index < plan.regionSpan && current.count < current.tiles.length; index++) {
      const region = plan.regions[index];
      if (region.loadCount > 0 || plan.device.layout === Layout.Fixed)
        current.tiles[current.count++].size.copy(region.size);
    }
  }

  protected step(): bool {
    const plan = this.evaluator.plan;
    const candidate = this.candidate;
    const fixed = plan.device.layout === Layout.Fixed;
    const first = this.length === Infinity;
    candidate.copy(this.current);
    if (!first && !fixed && !this.moves.mutate(candidate)) return true;
    for (let index = 0; index < candidate.count; index++) {
      const tile = candidate.tiles[index];
      tile.loadTime = f32(fixed ? plan.regions[index].loadTime : plan.device.leastLoadTime(tile.size));
    }
    this.evaluator.evaluations++;
    this.tiler.start(candidate);
    // The first cut fails only if the plan had more regions than there are tiles.
    if (!this.tiler.complete()) return !first;
    const makespan = this.tiler.makespan;
    if (makespan < this.bestMakespan) {
      this.bestMakespan = makespan;
      this.best.copy(candidate);
    }
    this.offerRun();
    this.tiler.learn();
    this.weigh(Math.log(f64(makespan) + 1), -Math.log(this.tiler.throughput));
    return true;
  }

  /** Gives the tiler's finished run to the one true timer, if it may be the best. */
  offerRun(): void {
    if (f64(this.tiler.makespan) >= f64(this.incumbent.length)) return;
    this.tiler.emit();
    this.incumbent.offer(this.evaluator.lengthIfItFits(NEVER));
  }

  private weigh(length: f64, slowness: f64): void {
    const fraction = this.fraction();
    const weight = LAST_MAKESPAN_WEIGHT * fraction;
    this.length += AGEING;
    this.slowness += AGEING;
    const loss = weight * (length - this.length) + (1 - weight) * (slowness - this.slowness);
    if (loss > HOT * Math.pow(COLD / HOT, fraction) * this.random.exponential()) return;
    this.length = length;
    this.slowness = slowness;
    this.current.copy(this.candidate);
  }
}
