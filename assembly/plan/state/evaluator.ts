import { Floorplanner } from "../die/floorplanner";
import { NEVER, Tick } from "../model/nodes";
import { Plan } from "../model/plan";
import { Period } from "../timing/period";
import { Timer } from "../timing/timer";
import { BuildCost } from "./build-cost";

/**
 * Gives an edited plan its length, which is its makespan or, under repeat, its period. Also keeps the count of work
 * that every search is budgeted by.
 */
export class Evaluator {
  readonly timer: Timer;
  readonly period: Period | null;
  readonly floorplanner: Floorplanner | null;
  readonly buildCost: BuildCost;
  evaluations: i64 = 0;
  private charged: i64 = 0;

  constructor(readonly plan: Plan) {
    const fabric = plan.device.fabric;
    const timer = new Timer(plan);
    this.timer = timer;
    this.period = plan.problem.repeat ? new Period(plan, timer) : null;
    this.floorplanner = fabric ? new Floorplanner(plan, fabric) : null;
    this.buildCost = new BuildCost(plan, timer.reuse);
  }

  /** All work so far. A unit is about a nanosecond on a current core. */
  get work(): i64 {
    const fabric = this.plan.device.fabric;
    return this.charged + this.timer.work + this.timer.reuse.work + (fabric ? fabric.work : 0);
  }

  @inline charge(work: i64): void {
    this.charged += work;
  }

  /** The length with the regions' present load times; NEVER if the plan deadlocks or passes `limit`. */
  @inline time(limit: Tick): Tick {
    const period = this.period;
    return period ? period.run(limit) : this.timer.run(limit);
  }

  /** The length of a resized plan; NEVER if it deadlocks, passes `limit` or finds no place on the die. */
  @inline length(limit: Tick): Tick {
    this.evaluations++;
    const length = this.time(limit);
    const floorplanner = this.floorplanner;
    // Placing costs more than timing, so it waits until the plan has passed with every region at its best rectangle.
    if (length === NEVER || !floorplanner) return length;
    const changes = this.plan.loadTimeChanges;
    if (!floorplanner.placeQuickly()) return NEVER;
    return this.plan.loadTimeChanges === changes ? length : this.time(limit);
  }

  /** The same for a plan that is not yet resized; NEVER too if it overflows the device. */
  @inline lengthIfItFits(limit: Tick): Tick {
    return this.plan.resize() && this.plan.fits ? this.length(limit) : NEVER;
  }

  /** The same for a plan that comes with its rectangles. They stay, though one region might gain by evicting another. */
  lengthAsPlaced(limit: Tick): Tick {
    return this.plan.resize() && this.plan.fits && this.place(0) ? this.length(limit) : NEVER;
  }

  /** Places a resized plan that was built whole, spending up to `work` on it. True where there is no die. */
  place(work: i64): bool {
    const floorplanner = this.floorplanner;
    return !floorplanner || floorplanner.placeThoroughly(work);
  }
}
