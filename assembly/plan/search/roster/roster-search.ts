import { Random } from "../../../core/random";
import { Relaxation } from "../../bounds/relaxation";
import { Placer } from "../../die/placer";
import { Layout } from "../../model/device";
import { NEVER, none, Tick } from "../../model/nodes";
import { Problem } from "../../model/problem";
import { Evaluator } from "../../state/evaluator";
import { Incumbent } from "../../state/incumbent";
import { Phase } from "../../state/phase";
import { Field } from "../field";
import { Dice } from "../moves/dice";
import { Thresholds } from "../moves/thresholds";
import { Walkers } from "../walkers";
import { Assessor, REJECTED } from "./assessor";
import { Critic } from "./critic";
import { Mover } from "./mover";
import { Entry, MOST_OWNERS } from "./nodes";
import { WHOLE_PASS } from "./pass-clock";
import { Roster } from "./roster";
import { emit, transcribe } from "./transcription";

const MOST_TASKS: i32 = 300;
/** The best length so far, in quanta. That leaves a lane room for a pass of six periods. */
const QUANTA: f64 = 5000;
/** For each task. */
const STEPS_PER_WALKER: f64 = 160;
const STEPS_PER_TURN: i32 = 128;
// The first and last temperatures at 30 tasks, as shares of the best length.
const HOT: f64 = 0.05;
const COLD: f64 = 0.0013;
const COOLING_WITH_SIZE: f64 = 0.4;
/** A search with fewer steps per task starts cooler, since it has no time to rebuild what it melts. */
const STEPS_FOR_FULL_HEAT: f64 = 3000;
const COOLING_WITH_HASTE: f64 = 0.3;
const TRIES_TO_MAKE_ROOM: i32 = 3;
/** How often the longest paths are found anew after a step that changed no cost. */
const RECHECK_PERCENT: i32 = 15;
const CLOCK_TOLERANCE: f64 = 1e-4;

class Walker {
  cost: f32 = REJECTED;
  bestCost: f32 = REJECTED;
  /** Of `shortest`, by the roster's clocks. */
  length: f32 = REJECTED;
  offered: bool = true;
  constructor(
    readonly current: usize,
    readonly shortest: usize,
  ) {}
}

/** Anneals rosters: many at first, and fewer as it cools. */
export class RosterSearch extends Phase {
  private readonly dice: Dice;
  private readonly thresholds: Thresholds;
  private roster: Roster = none<Roster>();
  private assessor: Assessor = none<Assessor>();
  private critic: Critic = none<Critic>();
  private mover: Mover = none<Mover>();
  private readonly walkers: Walkers<Walker> = new Walkers<Walker>();
  private hot: f64 = 0;
  private cold: f64 = 0;
  /** For each owner, its latest stint. */
  private readonly stints: StaticArray<Entry> = new StaticArray<Entry>(MOST_OWNERS);

  static suits(problem: Problem): bool {
    const device = problem.device;
    // Plain amounts and a single frame leave no cliffs that moves of one task could not climb.
    if (!device.fabric && problem.plain && !problem.sharesModules) return false;
    const regions = device.layout === Layout.Fixed ? device.maxRegions : 1;
    return problem.tasks.length <= MOST_TASKS && problem.cores + regions <= MOST_OWNERS;
  }

  constructor(
    evaluator: Evaluator,
    private readonly incumbent: Incumbent,
    private readonly field: Field,
    private readonly relaxation: Relaxation,
    random: Random,
    budget: i64,
  ) {
    super(evaluator, budget);
    const dice = new Dice(random.next());
    this.dice = dice;
    this.thresholds = new Thresholds(dice);
  }

  protected prepare(): void {
    const evaluator = this.evaluator;
    const floorplanner = evaluator.floorplanner;
    const roster = new Roster(evaluator.plan, this.relaxation, f64(this.incumbent.length + 1) / QUANTA);
    this.roster = roster;
    this.assessor = new Assessor(evaluator, roster);
    this.critic = new Critic(roster, this.assessor.passClock);
    this.mover = new Mover(roster, this.critic, this.dice, floorplanner ? floorplanner.placer : none<Placer>());
    const count = f64(roster.order.length);
    const stepsPerTask = f64(this.budget) / (200 + 14 * count) / count;
    const scale = Math.pow(30 / count, COOLING_WITH_SIZE);
    this.cold = COLD * scale;
    this.hot = max(this.cold, HOT * scale * Math.pow(min(1, stepsPerTask / STEPS_FOR_FULL_HEAT), COOLING_WITH_HASTE));
    this.walkers.divide(stepsPerTask, STEPS_PER_WALKER);
    for (let index = 0; f64(index) < this.walkers.population; index++) {
      (this.field.count > 0 ? this.field.runners[index % this.field.count] : this.incumbent.shortest).reopen();
      const cost = transcribe(roster) ? this.assessor.assess(f32.MAX_VALUE) : REJECTED;
      if (cost === REJECTED) continue;
      const walker = new Walker(roster.newCopy(), roster.newCopy());
      this.accept(walker, cost);
      roster.save(walker.current);
      this.walkers.list.push(walker);
    }
  }

  protected step(): bool {
    const walkers = this.walkers;
    if (walkers.list.length === 0) return false;
    const fraction = this.fraction();
    if (walkers.areTooMany(fraction)) this.dropWorst();
    const temperature = f32(f64(this.incumbent.length) * this.hot * Math.pow(this.cold / this.hot, fraction));
    const walker = walkers.next();
    this.mover.coolTo(fraction);
    this.takeUp(walker);
    for (let steps = 0; steps < STEPS_PER_TURN; steps++) this.tryMoves(walker, temperature);
    this.evaluator.charge(this.mover.draws.work);
    this.mover.draws.work = 0;
    this.roster.save(walker.current);
    if (!walker.offered && (walker.length < f32(this.incumbent.length) || this.incumbent.excess > 0))
      this.offer(walker);
    return true;
  }

  protected finish(): void {
    while (this.walkers.list.length > 0) this.dropWorst();
  }

  private takeUp(walker: Walker): void {
    const roster = this.roster;
    roster.restore(walker.current);
    this.evaluator.charge(20 * roster.order.length);
    const cost = this.assessor.assess(f32.MAX_VALUE);
    if (cost === REJECTED) roster.undo();
    else {
      walker.cost = REJECTED;
      this.accept(walker, cost);
    }
  }

  /** Gives the walker's shortest roster to the one true timer, and leaves it as the plan under edit. */
  private offer(walker: Walker): Tick {
    this.roster.restore(walker.shortest);
    this.assessor.loader.run();
    emit(this.roster);
    this.evaluator.charge(50 * this.roster.order.length);
    const length = this.evaluator.lengthAsPlaced(NEVER);
    assert(this.isFaithful(walker.length, length));
    this.incumbent.offer(length);
    walker.offered = true;
    return length;
  }

  /** The clocks may promise too much only by their rounding. A cycle's times saturate, so it has no such bound. */
  private isFaithful(promised: f32, timed: Tick): bool {
    return this.roster.plan.problem.repeat || f64(timed) <= (1 + CLOCK_TOLERANCE) * f64(promised);
  }

  /** Its best plan enters the race that follows. */
  private dropWorst(): void {
    const walkers = this.walkers.list;
    let worst = 0;
    for (let index = 1; index < walkers.length; index++)
      if (walkers[index].bestCost > walkers[worst].bestCost) worst = index;
    const length = this.offer(this.walkers.remove(worst));
    this.evaluator.buildCost.count();
    if (this.evaluator.buildCost.excess === 0) this.field.enter(length);
  }

  @inline private tryMoves(walker: Walker, temperature: f32): void {
    const mover = this.mover;
    let cost = REJECTED;
    if (mover.propose()) {
      const limit = walker.cost + temperature * f32(this.thresholds.draw());
      cost = this.assessor.assess(limit, mover.shaken);
      if (cost === REJECTED && this.assessor.hope < walker.cost && !mover.shaken) cost = this.makeRoom(limit);
    }
    if (cost === REJECTED) this.roster.undo();
    else this.accept(walker, cost);
  }

  private makeRoom(limit: f32): f32 {
    if (this.roster.fixed) return REJECTED;
    this.roster.mark();
    for (let tries = 0; tries < TRIES_TO_MAKE_ROOM; tries++) {
      const cost = this.mover.makeRoom() ? this.assessor.assess(limit) : REJECTED;
      if (cost !== REJECTED) return cost;
      this.roster.rewind();
    }
    return REJECTED;
  }

  /** Keeps the roster that was last assessed. */
  private accept(walker: Walker, cost: f32): void {
    const roster = this.roster;
    this.noteStints();
    if (Mathf.abs(cost - walker.cost) > 1e-5 * cost || this.dice.percent(RECHECK_PERCENT)) this.criticize();
    walker.cost = cost;
    walker.bestCost = min(walker.bestCost, cost);
    if (this.assessor.length < walker.length) {
      walker.length = this.assessor.length;
      walker.offered = false;
      roster.save(walker.shortest);
    }
    if (!roster.fixed) {
      while (roster.span > roster.plan.problem.cores && !roster.owners[roster.span - 1].used) roster.span--;
      for (let index = roster.plan.problem.cores; index < roster.span; index++) {
        const owner = roster.owners[index];
        owner.limit.copy(owner.rectangle ? owner.rectangle.capacity : owner.size);
      }
    }
    roster.keep();
  }

  private noteStints(): void {
    const order = this.roster.order;
    for (let position = 0; position < order.length; position++) {
      const entry = order[position];
      const owner = entry.owner;
      if (entry.opensStint || owner.core) {
        this.stints[owner.index] = entry;
        entry.fill.clear();
      }
      entry.stint = this.stints[owner.index];
      entry.written = entry.load === entry.stint.load;
      if (entry.written) entry.stint.fill.add(entry.way.need);
    }
    this.evaluator.charge(20 + 4 * order.length);
  }

  /** Notes where a move could gain. */
  private criticize(): void {
    const roster = this.roster;
    if (!roster.plan.problem.repeat) {
      this.critic.run(WHOLE_PASS, this.assessor.passClock.makespan);
      this.evaluator.charge(7 * roster.order.length);
      return;
    }
    const clock = this.assessor.cycleClock;
    const lane = clock.drawLane(this.dice);
    for (let index = 0; index < roster.span; index++) roster.owners[index].strain = clock.cycles[index];
    this.critic.run(lane, f32(f64(clock.cycles[lane]) * roster.quantum));
    this.evaluator.charge(12 * roster.order.length);
  }
}
