import { none } from "../../model/nodes";
import { Action, Entry, Owner } from "./nodes";
import { Roster } from "./roster";

/**
 * Groups a roster's tasks into loads. A task joins its owner's last load if it can, or else reuses what the owner
 * holds, since neither ever makes it later than a rewrite would.
 */
export class Loader {
  /** Loads are numbered on from run to run, so that no holding has to be cleared. */
  private loads: i32 = 0;

  constructor(private readonly roster: Roster) {}

  run(): void {
    const roster = this.roster;
    const problem = roster.plan.problem;
    if (this.loads > 1 << 30) this.forgetHoldings();
    for (let index = 0; index < roster.span; index++) {
      const owner = roster.owners[index];
      owner.filled.clear();
      owner.needed.clear();
      owner.rewrite = -1;
      owner.spaces = owner.rewrites = 0;
    }
    if (problem.sharesModules) this.group(true);
    else this.group(false);
    for (let index = problem.cores; index < roster.span; index++) {
      const owner = roster.owners[index];
      owner.needed.raise(owner.filled);
      if (owner.rewrites === 0 || !(problem.repeat ? this.keepsFirstLoad(owner) : problem.preloaded)) continue;
      owner.firstLoad.action = Action.Reuse;
      // Nothing then overwrites the second.
      if (problem.repeat && owner.rewrites === 2) owner.lastRewrite.action = Action.Reuse;
    }
  }

  /** Inlined twice, so that tasks with circuits of their own keep no holdings. */
  @inline private group(sharing: bool): void {
    const order = this.roster.order;
    const spaces = this.roster.plan.problem.maxTasksPerLoad - 1;
    let loads = this.loads;
    for (let position = 0, count = order.length; position < count; position++) {
      const entry = order[position];
      const owner = entry.owner;
      const need = entry.way.need;
      const holding = owner.holding(entry.way.circuit);
      const copies = sharing ? select<i32>(holding.copies, 0, holding.rewrite === owner.rewrite) : 0;
      const willing = !entry.insists;
      if (willing && owner.spaces > 0 && need.fitsBeside(owner.filled, owner.limit)) {
        owner.spaces--;
        owner.filled.add(need);
        entry.action = Action.Join;
        if (sharing) {
          holding.rewrite = owner.rewrite;
          holding.copies = copies + 1;
          if (owner.rewrites === 1) {
            entry.nextInFirstLoad = owner.firstLoad.nextInFirstLoad;
            owner.firstLoad.nextInFirstLoad = entry;
          }
        }
      } else if (copies > 0 && willing) {
        const used = select<i32>(holding.used, 0, holding.load === owner.load);
        const joins = owner.load !== owner.rewrite && used < copies;
        if (!joins) owner.load = ++loads;
        owner.spaces = 0;
        holding.load = owner.load;
        holding.used = joins ? used + 1 : 1;
        entry.action = joins ? Action.Join : Action.Reuse;
      } else if (owner.core) {
        owner.load = ++loads;
        entry.action = Action.Reuse;
      } else {
        owner.needed.raise(owner.filled);
        owner.filled.copy(need);
        owner.spaces = spaces;
        owner.lastRewrite = entry;
        owner.rewrite = owner.load = ++loads;
        entry.action = Action.Rewrite;
        if (sharing) {
          holding.rewrite = loads;
          holding.copies = 1;
        }
        if (owner.rewrites++ === 0) {
          owner.firstLoad = entry;
          entry.nextInFirstLoad = none<Entry>();
        }
      }
      entry.load = owner.load;
    }
    this.loads = loads;
  }

  /** Whether what a pass leaves in the region serves the first load of the next. */
  private keepsFirstLoad(owner: Owner): bool {
    for (let entry = owner.firstLoad; entry && owner.rewrites > 1; entry = entry.nextInFirstLoad) {
      const holding = owner.holding(entry.way.circuit);
      if (holding.rewrite !== owner.rewrite || holding.copies-- === 0) return false;
    }
    return true;
  }

  private forgetHoldings(): void {
    const roster = this.roster;
    for (let index = 0; index < roster.owners.length; index++) {
      for (let circuit = 0; circuit < roster.plan.problem.circuitCount; circuit++) {
        const holding = roster.owners[index].holding(circuit);
        holding.rewrite = holding.load = 0;
      }
    }
    this.loads = 0;
  }
}
