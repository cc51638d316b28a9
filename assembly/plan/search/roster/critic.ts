import { larger } from "../../../core/floats";
import { Action, Entry, NO_PATH } from "./nodes";
import { PassClock, WHOLE_PASS } from "./pass-clock";
import { Roster } from "./roster";

/** A path counts from this share of the longest. */
const NEARLY_LONGEST: f32 = 0.985;

/** Finds the tasks on the longest paths, since only a move of one of those can shorten a roster. */
export class Critic {
  readonly critical: StaticArray<Entry>;
  count: i32 = 0;

  constructor(
    private readonly roster: Roster,
    private readonly clock: PassClock,
  ) {
    this.critical = new StaticArray<Entry>(roster.order.length);
  }

  /** Of the whole pass, which the clock has just timed, or of the paths from a lane back to itself. */
  run(lane: i32, length: f32): void {
    const roster = this.roster;
    const order = roster.order;
    const least = NEARLY_LONGEST * length;
    if (lane !== WHOLE_PASS) this.clock.run(f32.MAX_VALUE, lane);
    // The clock's pass is run backwards, so the port's and the owners' times are here the longest ways on from them.
    let port: f32 = lane === roster.span ? 0 : NO_PATH;
    for (let index = 0; index < roster.span; index++) {
      roster.owners[index].free = lane === WHOLE_PASS || lane === index ? 0 : NO_PATH;
      roster.owners[index].start = NO_PATH;
    }
    for (let position = 0; position < order.length; position++)
      order[position].afterFirst = order[position].afterLast = NO_PATH;
    this.count = 0;
    for (let position = order.length - 1; position >= 0; position--) {
      const entry = order[position];
      const owner = entry.owner;
      const time = entry.way.time;
      const afterLast = larger(entry.afterLast, owner.free);
      const fromStart = larger(entry.afterFirst, afterLast + entry.way.lead) + time;
      let through = larger(entry.firstEnd - time + fromStart, entry.end + afterLast);
      for (let slot = entry.parents.length - 1; slot >= 0; slot--) {
        const parent = entry.parents[slot];
        const delay = this.clock.delay(entry, slot);
        parent.afterFirst = larger(parent.afterFirst, fromStart + delay);
        parent.afterLast = larger(parent.afterLast, afterLast + time + delay);
      }
      owner.start = larger(owner.start, fromStart);
      if (entry.action === Action.Rewrite) {
        port = larger(port, owner.start);
        through = larger(through, entry.loadedAt + port);
        owner.start = port += owner.fineLoadTime;
      }
      if (entry.action !== Action.Join) {
        owner.free = owner.start;
        owner.start = NO_PATH;
      }
      this.critical[this.count] = entry;
      this.count += i32(through >= least);
    }
  }
}
