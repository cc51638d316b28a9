import { Floorplanner } from "../../die/floorplanner";
import { Amounts } from "../../model/amounts";
import { NEVER, none } from "../../model/nodes";
import { Rectangle } from "../../model/rectangle";
import { scatter, surchargeFor } from "../../state/build-cost";
import { Evaluator } from "../../state/evaluator";
import { Tally } from "../../state/tally";
import { CycleClock } from "./cycle-clock";
import { Loader } from "./loader";
import { Action, MOST_OWNERS, Owner } from "./nodes";
import { PassClock } from "./pass-clock";
import { Roster } from "./roster";

export const REJECTED: f32 = f32.POSITIVE_INFINITY;
// For each task.
const LOADING_WORK: i64 = 5;
const TIMING_WORK: i64 = 6;
const WORK_PER_OWNER: i64 = 14;

/** Gives an edited roster its loads, its regions and its cost. */
export class Assessor {
  /** The makespan or the period behind the last cost, with any surcharge for bitstreams. */
  length: f32 = 0;
  /** After a rejection, what the cost would have been had the device had room; REJECTED if room was not the cause. */
  hope: f32 = 0;
  readonly loader: Loader;
  readonly passClock: PassClock;
  readonly cycleClock: CycleClock;
  private readonly total: Amounts = new Amounts();
  private readonly ownerOfSite: StaticArray<Owner> = new StaticArray<Owner>(MOST_OWNERS);
  /** A bit for each owner that needs a rectangle, or could use a quicker one. */
  private unsettled: u32 = 0;
  private surcharge: f32 = 1;
  private readonly bitstreams: Tally;
  private readonly fingerprints: StaticArray<u64> = new StaticArray<u64>(MOST_OWNERS);

  constructor(
    private readonly evaluator: Evaluator,
    private readonly roster: Roster,
  ) {
    this.loader = new Loader(roster);
    this.passClock = new PassClock(roster);
    this.cycleClock = new CycleClock(roster);
    this.bitstreams = new Tally(roster.order.length);
  }

  /**
   * REJECTED if the cost passes `limit` or the device has no room, and the roster must then be undone. An owner that
   * is `shaken` moves to a random rectangle.
   */
  assess(limit: f32, shaken: Owner = none<Owner>()): f32 {
    const roster = this.roster;
    this.evaluator.evaluations++;
    this.evaluator.charge(LOADING_WORK * roster.order.length + WORK_PER_OWNER * roster.span);
    this.loader.run();
    this.unsettled = shaken ? 1 << shaken.index : 0;
    this.hope = REJECTED;
    if (!roster.fixed && !this.resize()) return REJECTED;
    if (roster.plan.problem.maxBitstreams < roster.order.length) this.surcharge = f32(surchargeFor(this.excess()));
    // Placing costs more than timing, so it waits until the roster has passed with its regions at their best.
    const cost = this.time(limit);
    this.hope = cost;
    if (cost === REJECTED || !this.total.fitsIn(roster.plan.device.room)) return REJECTED;
    if (this.unsettled === 0) return cost;
    if (!this.place(this.evaluator.floorplanner as Floorplanner, shaken)) return REJECTED;
    return this.takeRectangles() ? this.time(limit) : cost;
  }

  private time(limit: f32): f32 {
    const roster = this.roster;
    const surcharge = this.surcharge;
    if (!roster.plan.problem.repeat) {
      const cost = this.passClock.run(limit / surcharge);
      this.length = surcharge * this.passClock.makespan;
      this.evaluator.charge(TIMING_WORK * this.passClock.timed);
      return surcharge * cost;
    }
    const clock = this.cycleClock;
    clock.work = 30;
    const cost = clock.run(limit / surcharge);
    this.length = surcharge * clock.period;
    this.evaluator.charge(clock.work);
    return surcharge * cost;
  }

  /** Gives each region the size that the loader found. False if no region can be so large. */
  private resize(): bool {
    const roster = this.roster;
    const device = roster.plan.device;
    this.total.clear();
    for (let index = roster.plan.problem.cores; index < roster.span; index++) {
      const owner = roster.owners[index];
      const used = owner.rewrites > 0;
      device.roundUp(owner.needed);
      if (!owner.needed.fitsIn(device.room)) return false;
      this.total.add(owner.needed);
      // This keeps the sum within its lanes.
      this.total.lower(roster.plan.hopeless);
      if ((!owner.needed.equals(owner.size) || owner.used !== used) && !this.takeSize(owner)) return false;
      if (device.fabric && used && (!owner.rectangle || owner.rectangle.loadTime !== owner.loadTime))
        this.unsettled |= 1 << index;
    }
    return true;
  }

  private takeSize(owner: Owner): bool {
    const roster = this.roster;
    roster.journal.keep(owner.size);
    roster.journal.keep(owner.place);
    owner.size.copy(owner.needed);
    owner.used = owner.rewrites > 0;
    if (owner.rectangle && !(owner.used && owner.size.fitsIn(owner.rectangle.capacity)))
      owner.rectangle = none<Rectangle>();
    if (!owner.used) return true;
    const least = roster.plan.device.leastLoadTime(owner.size);
    if (!owner.rectangle || least < owner.leastLoadTime) roster.setLoadTime(owner, least);
    owner.leastLoadTime = least;
    return least !== NEVER;
  }

  /** The bitstreams over the problem's cap. */
  private excess(): i32 {
    const roster = this.roster;
    const fingerprints = this.fingerprints;
    this.bitstreams.clear();
    for (let index = 0; index < roster.span; index++) {
      fingerprints[index] = 0;
      roster.owners[index].rewrite = -1;
    }
    for (let position = 0; position < roster.order.length; position++) {
      const entry = roster.order[position];
      const owner = entry.owner;
      if (owner.core) continue;
      if (entry.opensStint) {
        if (entry !== owner.firstLoad) this.bitstreams.add(fingerprints[owner.index]);
        fingerprints[owner.index] = scatter(-1 - owner.index);
        owner.rewrite = entry.load;
      }
      if (entry.load === owner.rewrite) fingerprints[owner.index] += scatter(entry.way.circuit);
    }
    for (let index = 0; index < roster.span; index++)
      if (roster.owners[index].rewrites > 0) this.bitstreams.add(fingerprints[index]);
    this.evaluator.charge(LOADING_WORK * roster.order.length);
    return max(0, this.bitstreams.count - roster.plan.problem.maxBitstreams);
  }

  private place(floorplanner: Floorplanner, shaken: Owner): bool {
    const roster = this.roster;
    const placer = floorplanner.placer;
    placer.count = 0;
    this.evaluator.charge(WORK_PER_OWNER * roster.span);
    for (let index = roster.plan.problem.cores; index < roster.span; index++) {
      const owner = roster.owners[index];
      if (!owner.used) continue;
      const resident = roster.plan.problem.repeat && owner.lastRewrite.action !== Action.Rewrite;
      this.ownerOfSite[placer.count] = owner;
      placer.add(owner.size, resident ? 0 : owner.rewrites, owner.rectangle);
    }
    for (let slot = 0; slot < placer.count; slot++) {
      const site = placer.sites[slot];
      const owner = this.ownerOfSite[slot];
      if (owner === shaken) {
        if (!placer.shake(site)) return false;
      } else if (site.rectangle && ((this.unsettled >> owner.index) & 1) === 1) placer.improve(site);
    }
    return floorplanner.arranger.arrange();
  }

  /** True if that changes a load time. */
  private takeRectangles(): bool {
    const roster = this.roster;
    const placer = (this.evaluator.floorplanner as Floorplanner).placer;
    let changed = false;
    for (let slot = 0; slot < placer.count; slot++) {
      const owner = this.ownerOfSite[slot];
      const rectangle = placer.sites[slot].rectangle;
      if (rectangle === owner.rectangle && rectangle.loadTime === owner.loadTime) continue;
      roster.journal.keep(owner.place);
      changed = changed || rectangle.loadTime !== owner.loadTime;
      owner.rectangle = rectangle;
      roster.setLoadTime(owner, rectangle.loadTime);
    }
    return changed;
  }
}
