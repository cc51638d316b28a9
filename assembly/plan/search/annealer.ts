import { Random } from "../../core/random";
import { NEVER, none, Tick } from "../model/nodes";
import { Plan } from "../model/plan";
import { Evaluator } from "../state/evaluator";
import { Incumbent } from "../state/incumbent";
import { Aim } from "../state/phase";
import { Schedule } from "../state/schedule";
import { Dice } from "./moves/dice";
import { Proposer } from "./moves/proposer";
import { Sieve } from "./moves/sieve";
import { Thresholds } from "./moves/thresholds";
import { sortByTime } from "./time-order";

// The first and last temperatures, as shares of the makespan per task and of the gap to the bound.
const HOT_PER_TASK: f64 = 0.3;
const COLD_PER_TASK: f64 = 0.035;
const HOT_PER_GAP: f64 = 0.16;
const COLD_PER_GAP: f64 = 0.02;
/** Rectangles change a plan's length in jumps, which take this much more heat to cross at first. */
const HEAT_FOR_JUMPS: f64 = 1.8;
/** A sieve passes few moves that are much worse, so a sifted search freezes at a higher temperature. */
const COLD_FOR_SIFTING: f64 = 2.4;
const RECIPES_PER_BATCH: i32 = 6;
const STEPS_PER_RECIPE: i32 = 8;
const DRAW_WORK: i64 = 60;
const SIFTED_DRAW_WORK: i64 = 35;
const MOVE_WORK: i64 = 90;
/** The factor by which a batch raises or lowers the price of overflow, so that about half of them end within the device. */
const OVERFLOW_STEP: f64 = 1.2;
/** Where several loads set a size, no price leads out of overflow. After so many batches in it, the best plan is resumed. */
const BATCHES_TO_RETURN: i32 = 40;
/** A bitstream over the cap is priced like this share of the device in overflow. */
const EXCESS_SHARE: f64 = 0.1;
const TEMPERATURES_PER_ITEM: f64 = 4;
const LEAST_PRICE_IN_TEMPERATURES: f64 = 8;

/** Simulated annealing of one plan at a time. It may pass through plans that overflow the device, at a price. */
export class Annealer {
  private readonly plan: Plan;
  private readonly proposer: Proposer;
  private readonly thresholds: Thresholds;
  private readonly sieve: Sieve | null;
  private runner: Schedule = none<Schedule>();
  /** The makespan of the plan under edit, and the price of its overflow. */
  private length: Tick = 0;
  private cost: f64 = 0;
  private overflowPrice: f64 = 0;
  private batchesAstray: i32 = 0;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly incumbent: Incumbent,
    random: Random,
    readonly aim: Aim,
  ) {
    const dice = new Dice(random.next());
    const sieve = aim === Aim.Shorter && Sieve.suits(evaluator.plan.problem) ? new Sieve(evaluator.plan, dice) : null;
    this.plan = evaluator.plan;
    this.sieve = sieve;
    this.proposer = new Proposer(evaluator.plan, dice, sieve);
    this.thresholds = new Thresholds(dice);
  }

  /** The plan to improve on. */
  start(): Schedule {
    return this.aim === Aim.Shorter ? this.incumbent.shortest : this.incumbent.chosen;
  }

  /** Goes on from this plan, and keeps in it the shortest that it passes. */
  takeUp(runner: Schedule): void {
    this.runner = runner;
    this.length = runner.reopen();
    this.overflowPrice = f64(this.length);
    this.batchesAstray = 0;
    this.refreshOutlook();
  }

  private refreshOutlook(): void {
    const sieve = this.sieve;
    if (!sieve) return;
    sieve.outlook.refresh(this.evaluator.timer.origin);
    this.evaluator.charge(20 + 7 * this.plan.problem.tasks.length + this.plan.problem.edgeCount);
  }

  /** `heat`, up to 1, is how far it may stray: a search too short to rebuild a plan must not melt the one it has. */
  advance(heat: f64, cooled: f64): void {
    const temperature = this.temperature(heat, cooled);
    this.batchesAstray = this.plan.fits ? 0 : this.batchesAstray + 1;
    if (this.batchesAstray > BATCHES_TO_RETURN) this.takeUp(this.runner);
    if (this.plan.problem.sharesModules || this.plan.problem.cores > 0) sortByTime(this.evaluator);
    this.adaptOverflowPrice(temperature);
    this.proposer.taskMoves.temperature = f32(temperature);
    for (let recipe = 0; recipe < RECIPES_PER_BATCH; recipe++) {
      this.proposer.drawRecipe();
      for (let step = 0; step < STEPS_PER_RECIPE; step++) this.tryMoves(temperature);
    }
  }

  /** In proportion to the makespan per task, so units do not matter, and never large beside what can still be gained. */
  private temperature(heat: f64, cooled: f64): f64 {
    const makespan = f64(this.incumbent.length) + 1e-9;
    const seekingShorter = this.aim === Aim.Shorter && this.incumbent.excess === 0;
    const gap = seekingShorter ? makespan - f64(this.incumbent.lowerBound) : Infinity;
    const perTask = (heat * makespan) / f64(this.plan.problem.tasks.length);
    const jumps = this.plan.device.fabric ? HEAT_FOR_JUMPS : 1;
    const hot = jumps * min(HOT_PER_TASK * perTask, HOT_PER_GAP * gap);
    const cold = (this.sieve ? COLD_FOR_SIFTING : 1) * min(COLD_PER_TASK * perTask, COLD_PER_GAP * gap);
    return hot * Math.pow(cold / hot, cooled);
  }

  private adaptOverflowPrice(temperature: f64): void {
    const lawful = this.plan.fits && this.withinCap();
    const adapted = lawful ? this.overflowPrice / OVERFLOW_STEP : this.overflowPrice * OVERFLOW_STEP;
    this.overflowPrice = min(
      max(adapted, LEAST_PRICE_IN_TEMPERATURES * temperature),
      1e3 * f64(this.incumbent.length + 1),
    );
    this.cost = this.costOf(this.length) + this.overflowPrice * this.overflow() + this.buildPenalty(temperature);
    const sieve = this.sieve;
    if (sieve) sieve.priceOverflow(f32(this.overflowPrice));
  }

  private withinCap(): bool {
    if (this.plan.problem.maxBitstreams === i32.MAX_VALUE) return true;
    this.evaluator.buildCost.count();
    return this.evaluator.buildCost.excess === 0;
  }

  /** How far the regions pass the device, as shares of it summed over the kinds. */
  @inline private overflow(): f64 {
    const plan = this.plan;
    if (plan.fits) return 0;
    let overflow: f64 = 0;
    for (let kind = 0; kind < plan.device.kinds; kind++) {
      const capacity = plan.device.capacity.at(kind);
      overflow += f64(max(0, plan.used.at(kind) - capacity)) / f64(max(1, capacity));
    }
    return overflow;
  }

  /** What the plan pays for its bitstreams over the cap and, when a simpler plan is the aim, for all that it needs built. */
  @inline private buildPenalty(temperature: f64): f64 {
    if (this.aim === Aim.Shorter && this.plan.problem.maxBitstreams === i32.MAX_VALUE) return 0;
    const cost = this.evaluator.buildCost;
    cost.count();
    const items = this.aim === Aim.Simpler ? cost.regions + cost.bitstreams : 0;
    return EXCESS_SHARE * this.overflowPrice * f64(cost.excess) + TEMPERATURES_PER_ITEM * temperature * f64(items);
  }

  /** A simpler plan may be as long as is tolerated at no cost. */
  @inline private costOf(length: Tick): f64 {
    return f64(this.aim === Aim.Simpler ? max(length, this.incumbent.tolerated) : length);
  }

  @inline private tryMoves(temperature: f64): void {
    const plan = this.plan;
    const evaluator = this.evaluator;
    const mark = plan.journal.mark();
    // The acceptance threshold is drawn first, so that the sieve and the timer can give up as soon as it is passed.
    const rise = temperature * this.thresholds.draw();
    const threshold = this.cost + rise;
    const tried = this.propose(rise, temperature);
    if (tried === 0) return;
    const floorplanner = evaluator.floorplanner;
    if (floorplanner) floorplanner.shaken = this.proposer.loadMoves.shaken;
    // A die cannot be overfilled for a while, as plain amounts can.
    if (plan.resize() && (!floorplanner || plan.used.fitsIn(plan.device.room))) {
      const penalty = this.overflowPrice * this.overflow() + this.buildPenalty(temperature);
      const hopeless = threshold - penalty < this.costOf(0);
      const length = hopeless ? NEVER : evaluator.length(i64(min(threshold - penalty, f64(NEVER))));
      if (length !== NEVER) this.accept(length, penalty);
      else plan.rewind(mark);
    } else plan.rewind(mark);
    if (floorplanner) floorplanner.shaken = this.proposer.loadMoves.shaken = null;
  }

  @inline private propose(rise: f64, temperature: f64): i32 {
    const sieve = this.sieve;
    const proposer = this.proposer;
    if (sieve)
      sieve.aim(this.length, f32(this.cost - f64(this.length)), f32(rise), f32(temperature), proposer.length > 1);
    const tried = proposer.propose();
    this.evaluator.charge(MOVE_WORK * tried + (sieve ? SIFTED_DRAW_WORK + sieve.work : DRAW_WORK));
    if (sieve) sieve.work = 0;
    return tried;
  }

  private accept(length: Tick, penalty: f64): void {
    const plan = this.plan;
    plan.journal.forget();
    plan.renumber();
    this.evaluator.charge(2 * plan.loadCount);
    this.refreshOutlook();
    this.length = length;
    this.cost = this.costOf(length) + penalty;
    if (!plan.fits) return;
    this.incumbent.offer(length);
    if (length < this.runner.length && penalty === 0) this.runner.capture(length);
  }
}
