import { Bounds } from "../bounds/bounds";
import { Layout } from "../model/device";
import { Problem } from "../model/problem";
import { Sieve } from "./moves/sieve";
import { ProgrammeSearch } from "./programme/programme-search";
import { RosterSearch } from "./roster/roster-search";
import { Tiling } from "./tiling/tiling";

// With fewer steps per task than these, annealing cedes work to construction, and starts cooler.
const STEPS_TO_RIVAL_CONSTRUCTION: f64 = 200;
const STEPS_FOR_FULL_HEAT: f64 = 700;
/** What construction keeps when a search in coarser terms follows it. */
const SHARE_FOR_A_START: f64 = 0.03;
/** Sifted moves outdo construction below this many tasks, and leave it this part of its share. */
const MOST_TASKS_TO_FAVOUR_SIFTING: f64 = 80;
const START_BEFORE_SIFTING: f64 = 0.3;
// The shares of programmes at 40 tasks, alone and beside rosters, and of tiling at 170. Larger graphs gain more.
const PROGRAMME_SHARE: f64 = 0.38;
const PROGRAMME_SHARE_BESIDE: f64 = 0.2;
const TILING_SHARE: f64 = 0.85;
// Rosters in a hurry cannot make up for a poor start, so they cede up to this much more to each search before them.
const START_IN_HASTE: f64 = 0.13;
const PROGRAMMES_IN_HASTE: f64 = 0.13;
const STEPS_AT_HALF_HASTE: f64 = 400;
/** The pilot's part of tiling's share. Fixed regions leave no cut to find. */
const PILOT_PART: f64 = 0.3;
const PILOT_PART_IF_FIXED: f64 = 0.7;
/** For each task. With less, finding the cut is worth more than filling it well. */
const WORK_FOR_A_FULL_PILOT: f64 = 7e5;
/** A programme is judged by one pass, which misleads a small repeating design. */
const FEWEST_TASKS_TO_PROGRAMME_A_CYCLE: f64 = 80;
/** Over the square of the task count: the part that rosters of a cycle on a die leave to the race. */
const POLISH_OF_A_CYCLE: f64 = 42;
const MOST_RUNNERS: f64 = 8;
/** Each runner is a copy of the plan, which larger graphs have no memory for. */
const MOST_TASKS_TO_RACE: i32 = 1000;

/** How the work of one search is divided. The race has what the others leave. */
export class Shares {
  construction: f64 = 0;
  programmes: f64 = 0;
  rosters: f64 = 0;
  tiling: f64 = 0;
  pilot: f64 = 0;
  private readonly stepsPerTask: f64;

  constructor(
    private readonly problem: Problem,
    bounds: Bounds,
    work: f64,
  ) {
    const count = f64(problem.tasks.length);
    // Timing costs a large graph so much that annealing gets few steps per task.
    this.stepsPerTask = work / (count * (200.0 + 5.0 * count + f64(problem.edgeCount)));
    this.construction = 0.08 + 0.85 / (1.0 + this.stepsPerTask / STEPS_TO_RIVAL_CONSTRUCTION);
    // Amounts can be cut finely, into more regions than a programme or a roster has, so construction keeps its part.
    const free = problem.device.layout === Layout.Free;
    if (RosterSearch.suits(problem)) {
      const haste = 1.0 / (1.0 + this.stepsPerTask / STEPS_AT_HALF_HASTE);
      if (!free) this.construction = SHARE_FOR_A_START + START_IN_HASTE * haste;
      const beside = PROGRAMME_SHARE_BESIDE + PROGRAMMES_IN_HASTE * haste;
      if (ProgrammeSearch.suits(problem) && (!problem.repeat || count >= FEWEST_TASKS_TO_PROGRAMME_A_CYCLE))
        this.programmes = this.race * min(0.85, beside * Math.sqrt(count / 40));
      this.rosters = this.race * (1.0 - polishAfterRosters(problem));
    } else if (ProgrammeSearch.suits(problem)) {
      if (!free) this.construction = SHARE_FOR_A_START;
      this.programmes = min(0.9, PROGRAMME_SHARE * Math.sqrt(count / 40)) * (free ? this.race / 2 : 1);
    } else if (Tiling.suits(problem) && bounds.limitedByArea()) {
      this.construction = SHARE_FOR_A_START;
      const both = min(0.95, TILING_SHARE * Math.pow(count / 170, 0.2));
      this.pilot = both * (free ? PILOT_PART * min(1, work / count / WORK_FOR_A_FULL_PILOT) : PILOT_PART_IF_FIXED);
      this.tiling = both - this.pilot;
    } else if (Sieve.suits(problem) && count < MOST_TASKS_TO_FAVOUR_SIFTING) this.construction *= START_BEFORE_SIFTING;
  }

  get race(): f64 {
    return 1.0 - this.construction - this.programmes - this.rosters - this.tiling - this.pilot;
  }

  /** The race's first temperature, as a share of the usual. */
  get heat(): f64 {
    return Math.sqrt(min(1.0, (this.stepsPerTask + 1.0) / STEPS_FOR_FULL_HEAT));
  }

  get runners(): i32 {
    if (this.problem.tasks.length > MOST_TASKS_TO_RACE) return 1;
    return i32(max(1, min(MOST_RUNNERS, this.stepsPerTask / this.stepsPerRunner)));
  }

  /** Rosters hand over plans that need only polish. A period costs several passes to time. */
  private get stepsPerRunner(): f64 {
    if (this.rosters > 0) return 100;
    return this.problem.repeat ? 2400 : 450;
  }
}

/**
 * The part of their work that rosters leave to the race. They gain most where a choice binds many tasks at once: a
 * rectangle, a shared circuit or an alternative. Without any, the race's fine moves do better.
 */
function polishAfterRosters(problem: Problem): f64 {
  const free = problem.device.layout === Layout.Free;
  const count = f64(problem.tasks.length);
  if (!problem.sharesModules && !problem.hasAlternatives) return free ? 0.8 : 0.45;
  if (free) return problem.repeat ? 0.1 : 0.4;
  // Rosters group tasks greedily, which can hide a cycle's best plan. In a small graph the race finds it.
  return problem.repeat ? min(0.5, max(0.03, POLISH_OF_A_CYCLE / (count * count))) : 0.12;
}
