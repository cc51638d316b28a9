// How `auto` and `exact` divide their work among the searches and the proof.
import { Random } from "../../core/random";
import { Bounds } from "../bounds/bounds";
import { BranchAndBound } from "../exact/branch-and-bound";
import { MAX_EXACT_TASKS } from "../exact/relations";
import { Evaluator } from "../state/evaluator";
import { Incumbent } from "../state/incumbent";
import { Aim, Phase } from "../state/phase";
import { Annealer } from "./annealer";
import { Construction } from "./construction/construction";
import { Field } from "./field";
import { ProgrammeSearch } from "./programme/programme-search";
import { Race } from "./race";
import { RosterSearch } from "./roster/roster-search";
import { Shares } from "./shares";
import { Pilot } from "./tiling/pilot";
import { Tiling } from "./tiling/tiling";

/** A proof takes about this much work at ten tasks, and grows by the factor with each more. */
const PROOF_WORK_AT_TEN: f64 = 1e6;
const PROOF_GROWTH: f64 = 2.7;
/** Frames, choices or a die make a proof about as much harder as this many more tasks. */
const TASKS_FOR_CHOICES: f64 = 3;
const SHARE_TO_SIMPLIFY: f64 = 0.2;
const SHARE_TO_BREAK_TIES: f64 = 0.02;
const SIMPLIFYING_HEAT: f64 = 0.3;
/** Times the fourth power of the task count: the search for a good plan to prune with. Ten times that on a die. */
const WORK_BEFORE_PROOF: f64 = 200;

export function lineUp(
  evaluator: Evaluator,
  incumbent: Incumbent,
  bounds: Bounds,
  random: Random,
  budget: i64,
  exact: bool,
): Phase[] {
  const problem = evaluator.plan.problem;
  const placed = !!problem.device.fabric;
  const count = f64(problem.tasks.length);
  const simplifying = f64(budget) * (problem.simplify > 0 ? SHARE_TO_SIMPLIFY : SHARE_TO_BREAK_TIES);
  const whole = f64(budget) - simplifying;
  const choices = problem.plain && !problem.hasAlternatives && !placed ? 0 : TASKS_FOR_CHOICES;
  const proofInReach = PROOF_WORK_AT_TEN * Math.pow(PROOF_GROWTH, count + choices - 10) < whole / 2;
  const proving = problem.tasks.length <= MAX_EXACT_TASKS && (exact || proofInReach);
  const searching = proving ? min(whole / 4, WORK_BEFORE_PROOF * Math.pow(count, 4) * (placed ? 10 : 1)) : whole;

  const annealer = new Annealer(evaluator, incumbent, random, Aim.Shorter);
  const phases = searches(evaluator, incumbent, bounds, random, annealer, searching);
  const tasks = bounds.relaxation.tasks;
  if (proving) {
    // If its proof proves too long, `auto` still has work left for a better plan. `exact` puts the length first.
    const proof = exact ? f64(budget) - searching : whole / 2;
    phases.push(new BranchAndBound(evaluator, incumbent, tasks, i64(proof), Aim.Shorter));
    if (!exact) phases.push(new Race(evaluator, new Field(evaluator, 1), annealer, i64(whole - searching - proof), 1));
  }
  const annealing = proving ? min(simplifying / 2, searching) : simplifying;
  const simplifier = new Annealer(evaluator, incumbent, random, Aim.Simpler);
  phases.push(new Race(evaluator, new Field(evaluator, 1), simplifier, i64(annealing), SIMPLIFYING_HEAT));
  if (proving)
    phases.push(
      new BranchAndBound(evaluator, incumbent, tasks, i64(exact ? whole - simplifying : simplifying), Aim.Simpler),
    );
  return phases;
}

/** Construction, then the searches in coarser terms that suit the problem, then a race among their best plans. */
function searches(
  evaluator: Evaluator,
  incumbent: Incumbent,
  bounds: Bounds,
  random: Random,
  annealer: Annealer,
  work: f64,
): Phase[] {
  const shares = new Shares(evaluator.plan.problem, bounds, work);
  const field = new Field(evaluator, shares.runners);
  const relaxation = bounds.relaxation;
  const phases: Phase[] = [new Construction(evaluator, incumbent, field, random, i64(shares.construction * work))];
  if (shares.programmes > 0)
    phases.push(new ProgrammeSearch(evaluator, incumbent, field, relaxation, random, i64(shares.programmes * work)));
  if (shares.rosters > 0)
    phases.push(new RosterSearch(evaluator, incumbent, field, relaxation, random, i64(shares.rosters * work)));
  if (shares.tiling > 0) {
    const tiling = new Tiling(evaluator, incumbent, random, i64(shares.tiling * work));
    phases.push(tiling);
    phases.push(new Pilot(evaluator, tiling, random, i64(shares.pilot * work)));
  }
  const race = new Race(evaluator, field, annealer, i64(shares.race * work), shares.heat);
  for (let index = 1; index < phases.length; index++) phases[index].heir = race;
  phases.push(race);
  return phases;
}
