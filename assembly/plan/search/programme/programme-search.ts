import { Random } from "../../../core/random";
import { Relaxation } from "../../bounds/relaxation";
import { NEVER, none, Tick } from "../../model/nodes";
import { Problem } from "../../model/problem";
import { surchargeFor } from "../../state/build-cost";
import { Evaluator } from "../../state/evaluator";
import { Incumbent } from "../../state/incumbent";
import { Phase } from "../../state/phase";
import { Field } from "../field";
import { Dice } from "../moves/dice";
import { Walkers } from "../walkers";
import { Catalogue } from "./catalogue";
import { Cutter } from "./cutter";
import { Dispatcher } from "./dispatcher";
import { Editor } from "./editor";
import { MOST_AREAS, MOST_STAGES, Programme } from "./programme";
import { Surveyor } from "./surveyor";
import { transcribe } from "./transcription";

const EDIT_WORK: i64 = 150;
// With more tasks and more modules than these, or more regions, a programme is too long to be improved in time.
const MOST_TASKS: i32 = 100;
const MOST_MODULES: i32 = 24;
const MOST_REGIONS: i32 = 20;
const STEPS_PER_WALKER: f64 = 1000;
const STEPS_PER_TURN: i32 = 8;
/** Until this share of the work the walkers are drawn at random. */
const SAMPLING_ENDS: f64 = 0.1;
// The first and last temperatures, as shares of the best length.
const HOT: f64 = 0.012;
const COLD: f64 = 0.002;
/** What the mean of the tasks' ends counts for beside the makespan. It leads the way across plateaus. */
const MEAN_END_WEIGHT: f64 = 0.1;
const RECUT_PERCENT: i32 = 3;
const CHAIN_PERCENT: i32 = 25;
const TRIES_TO_MAKE_ROOM: i32 = 2;

class Walker {
  cost: f64 = Infinity;
  bestCost: f64 = Infinity;
  /** Whether it has traded the constructed plan for a sample. */
  sampled: bool = false;
  constructor(
    public current: Programme,
    public best: Programme,
  ) {}

  startFrom(programme: Programme, cost: f64): void {
    this.current.copy(programme);
    this.best.copy(programme);
    this.cost = this.bestCost = cost;
  }
}

/** Anneals programmes: many at first, and fewer as it cools. */
export class ProgrammeSearch extends Phase {
  private readonly dice: Dice;
  private readonly surveyor: Surveyor;
  private dispatcher: Dispatcher = none<Dispatcher>();
  private cutter: Cutter = none<Cutter>();
  private editor: Editor = none<Editor>();
  private readonly walkers: Walkers<Walker> = new Walkers<Walker>();
  private candidate: Programme = none<Programme>();
  private executed: Programme = none<Programme>();

  static suits(problem: Problem): bool {
    const tasks = problem.tasks;
    if (
      !problem.sharesModules ||
      problem.cores + MOST_REGIONS > MOST_AREAS ||
      problem.circuitCount > i32(u16.MAX_VALUE)
    )
      return false;
    const modules = new Set<i32>();
    for (let index = 0; index < tasks.length && modules.size <= MOST_MODULES; index++)
      modules.add(tasks[index].implementation.circuit);
    return tasks.length <= MOST_TASKS || modules.size <= MOST_MODULES;
  }

  constructor(
    evaluator: Evaluator,
    private readonly incumbent: Incumbent,
    private readonly field: Field,
    private readonly relaxation: Relaxation,
    private readonly random: Random,
    budget: i64,
  ) {
    super(evaluator, budget);
    this.dice = new Dice(random.next());
    this.surveyor = new Surveyor(evaluator);
  }

  protected prepare(): void {
    const evaluator = this.evaluator;
    const plan = evaluator.plan;
    const count = plan.problem.tasks.length;
    this.incumbent.shortest.reopen();
    evaluator.buildCost.count();
    if (evaluator.buildCost.regions > MOST_REGIONS) return;
    const catalogue = new Catalogue(this.relaxation);
    this.dispatcher = new Dispatcher(evaluator, catalogue);
    this.editor = new Editor(plan, catalogue, this.dice);
    this.cutter = new Cutter(evaluator, catalogue, this.dice);
    const capacity = min(MOST_STAGES, count + 8);
    this.candidate = new Programme(capacity);
    this.executed = new Programme(capacity);
    if (!transcribe(evaluator, this.candidate) || this.candidate.stageCount === 0 || !this.surveyor.fit(this.candidate))
      return;
    const cost = this.judge(Infinity);
    if (cost === Infinity) return;
    const steps = f64(this.budget) / (600 + 40 * f64(count));
    this.walkers.divide(steps, STEPS_PER_WALKER);
    while (f64(this.walkers.list.length) < this.walkers.population) {
      const walker = new Walker(new Programme(capacity), new Programme(capacity));
      walker.startFrom(this.executed, cost);
      this.walkers.list.push(walker);
    }
  }

  protected step(): bool {
    const walkers = this.walkers;
    if (walkers.list.length === 0) return false;
    const fraction = this.fraction();
    if (fraction < SAMPLING_ENDS) {
      this.sample();
      return true;
    }
    if (walkers.areTooMany(fraction)) this.dropWorst();
    const temperature = f64(this.incumbent.length) * HOT * Math.pow(COLD / HOT, fraction);
    const walker = walkers.next();
    for (let steps = 0; steps < STEPS_PER_TURN; steps++) this.tryEdit(walker, temperature);
    return true;
  }

  /** A random cut of the device takes the place of the worst walker if it is better. */
  private sample(): void {
    const candidate = this.candidate;
    const walkers = this.walkers.list;
    const walker = walkers[this.worst()];
    candidate.copyAreas(walker.current);
    this.cutter.cutAll(candidate);
    this.surveyor.shaken = -1;
    this.evaluator.charge(EDIT_WORK);
    const cost = this.surveyor.fit(candidate) ? this.judge(walker.sampled ? walker.cost : Infinity) : Infinity;
    if (cost === Infinity) return;
    for (let index = 0; index < walkers.length; index++) if (walkers[index].cost === cost) return;
    walker.startFrom(this.executed, cost);
    walker.sampled = true;
  }

  private worst(): i32 {
    const walkers = this.walkers.list;
    let worst = 0;
    for (let index = 1; index < walkers.length; index++) {
      if (!walkers[index].sampled && this.fraction() < SAMPLING_ENDS) return index;
      if (walkers[index].bestCost > walkers[worst].bestCost) worst = index;
    }
    return worst;
  }

  protected finish(): void {
    while (this.walkers.list.length > 0) this.dropWorst();
  }

  /** Its best plan enters the race that follows. */
  private dropWorst(): void {
    const walker = this.walkers.remove(this.worst());
    if (this.dispatcher.run(walker.best, this.executed, NEVER) === NEVER) return;
    this.dispatcher.emit();
    if (this.excess() === 0) this.field.enter(this.evaluator.lengthAsPlaced(NEVER));
  }

  private tryEdit(walker: Walker, temperature: f64): void {
    const candidate = this.candidate;
    const editor = this.editor;
    candidate.copy(walker.current);
    editor.shaken = -1;
    this.evaluator.charge(EDIT_WORK);
    let edits = 1;
    if (this.dice.percent(RECUT_PERCENT)) this.cutter.recut(candidate);
    else if (!editor.edit(candidate)) return;
    else for (; this.dice.percent(CHAIN_PERCENT); edits++) editor.edit(candidate);
    this.surveyor.shaken = editor.shaken;
    for (let attempts = TRIES_TO_MAKE_ROOM; !this.surveyor.fit(candidate); attempts--) {
      if (attempts === 0 || !editor.makeRoom()) return;
    }
    // A region that moved at no cost changes no time.
    if (edits === 1 && editor.shaken >= 0 && candidate.hasTimingOf(walker.current)) {
      walker.current.copyAreas(candidate);
      return;
    }
    const cost = this.judge(walker.cost + temperature * this.random.exponential());
    if (cost === Infinity) return;
    const executed = this.executed;
    this.executed = walker.current;
    walker.current = executed;
    walker.cost = cost;
    if (cost >= walker.bestCost) return;
    walker.bestCost = cost;
    walker.best.copy(executed);
  }

  /** Runs the candidate, and offers its plan if that may be the best. Gives its cost, or Infinity if over `threshold`. */
  private judge(threshold: f64): f64 {
    const evaluator = this.evaluator;
    const dispatcher = this.dispatcher;
    const limit: Tick = i64(min(threshold, f64(NEVER)));
    const repeat = evaluator.plan.problem.repeat;
    evaluator.evaluations++;
    const makespan = dispatcher.run(this.candidate, this.executed, repeat ? NEVER : limit);
    if (makespan === NEVER) return Infinity;
    const surcharge = surchargeFor(this.excess());
    const cost = surcharge * (f64(makespan) + MEAN_END_WEIGHT * dispatcher.meanEnd);
    if (!repeat && cost > threshold) return Infinity;
    if (!repeat && makespan > this.incumbent.tolerated) return cost;
    // Only the timer knows a period.
    dispatcher.emit();
    const length = evaluator.lengthAsPlaced(repeat ? limit : NEVER);
    this.incumbent.offer(length);
    if (!repeat) return cost;
    return length === NEVER || surcharge * f64(length) > threshold ? Infinity : surcharge * f64(length);
  }

  /** The bitstreams of the last run that are over the cap. */
  private excess(): i32 {
    const cap = this.evaluator.plan.problem.maxBitstreams;
    if (this.executed.stageCount <= cap) return 0;
    this.evaluator.charge(this.executed.stageCount * (10 + this.executed.stageCount));
    return max(0, this.executed.countBitstreams() - cap);
  }
}
