import { Plan } from "../model/plan";
import { Reuse } from "../timing/reuse";
import { Tally } from "./tally";

const WORK_PER_LOAD: i64 = 6;
/** The share of its length that a plan pays for each bitstream over the cap. */
const EXCESS_PRICE: f64 = 0.1;

/** Counts what a plan needs built. */
export class BuildCost {
  regions: i32 = 0;
  /** Distinct pairs of a region and the circuits written to it. */
  bitstreams: i32 = 0;
  private readonly tally: Tally;

  constructor(
    private readonly plan: Plan,
    private readonly reuse: Reuse,
  ) {
    this.tally = new Tally(plan.problem.sharesModules ? plan.problem.tasks.length : 0);
  }

  /** What plans of equal length are compared by: regions and bitstreams together, and then bitstreams. */
  get rank(): i64 {
    return (i64(this.regions + this.bitstreams) << 32) | this.bitstreams;
  }

  /** Bitstreams over the problem's cap. */
  get excess(): i32 {
    return max(0, this.bitstreams - this.plan.problem.maxBitstreams);
  }

  count(): void {
    const plan = this.plan;
    this.regions = 0;
    this.bitstreams = 0;
    for (let index = plan.problem.cores; index < plan.regionSpan; index++) {
      this.regions += i32(plan.regions[index].loadCount > 0);
      this.bitstreams += plan.regions[index].loadCount;
    }
    this.reuse.work += WORK_PER_LOAD * plan.regionSpan;
    if (plan.problem.sharesModules) this.countDistinct();
  }

  /** Later passes write nothing that the first does not. */
  private countDistinct(): void {
    const plan = this.plan;
    this.reuse.markFirstPass();
    this.tally.clear();
    for (let load = plan.ends.next; load !== plan.ends; load = load.next) {
      if (load.reused) continue;
      let fingerprint = scatter(-1 - load.region.index);
      for (let task = load.firstTask; task; task = task.next) fingerprint += scatter(task.implementation.circuit);
      this.tally.add(fingerprint);
      this.reuse.work += WORK_PER_LOAD * load.taskCount;
    }
    this.bitstreams = this.tally.count;
  }
}

/** Spreads a number over 64 bits, so that sums of different sets do not meet. */
export function scatter(number: i32): u64 {
  const once = (u64(i64(number)) + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9;
  const twice = (once ^ (once >> 29)) * 0x94d049bb133111eb;
  return twice ^ (twice >> 32);
}

/** What a search multiplies a plan's length by for `excess` bitstreams over the cap. */
export function surchargeFor(excess: i32): f64 {
  return 1 + EXCESS_PRICE * f64(excess);
}
