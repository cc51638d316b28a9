// How much work each algorithm and effort gets.

import { WORK_PER_MILLISECOND } from "../core/control.ts";
import { InputError } from "../core/errors.ts";
import { amountOf } from "../devices/index.ts";
import type { Graph } from "./graph.ts";
import type { Model } from "./model.ts";
import type { PlanSettings } from "./schema.ts";

/** The most that the paper's annealers may be expected to need: about three minutes. */
export const MAX_ANNEALER_WORK = 2e11;
/** A step cannot be cut short, so it has a limit of its own. */
export const MAX_ANNEALER_STEP_WORK = 1e8;

const EXACT_WORK = { fast: 2e8, normal: 5e9, thorough: 6e10 } as const;
/** Placing makes a step dearer, so a placed search gets more work. */
const PLACED_FACTOR = 1.2;
/** A period takes several passes to time. */
const REPEAT_FACTOR = 2.75;

/** What `auto` spends at `normal`. Small graphs need it to grow with their size; larger ones gain from a good start. */
export function normalWork({ graph, rectangles, repeat }: Model): number {
  const tasks = graph.tasks.length;
  const milliseconds = Math.min(5000, Math.max(Math.min(1.52 * tasks, 69), 0.86 * tasks));
  return Math.ceil(
    milliseconds * WORK_PER_MILLISECOND * (rectangles ? PLACED_FACTOR : 1) * (repeat ? REPEAT_FACTOR : 1),
  );
}

/** More than it takes to time every plan, so that a host does not refuse a tiny graph for its effort's budget. */
function enumerationWork({ device, rectangles, ways, repeat }: Model): number {
  const perTask = repeat ? 12 : 6;
  return device.regions || rectangles ? Infinity : ways.reduce((work, list) => work * perTask * list.length, 1e5);
}

export function searchWork(
  model: Model,
  { algorithm, effort, work }: Pick<PlanSettings, "algorithm" | "effort" | "work">,
): number {
  if (work !== undefined) return work;
  if (algorithm === "exact") return Math.min(EXACT_WORK[effort], enumerationWork(model));
  return Math.ceil(normalWork(model) * { fast: model.rectangles ? 1 / 13 : 1 / 14, normal: 1, thorough: 64 }[effort]);
}

export function annealingSteps(settings: PlanSettings): number {
  const { initialTemperature, finalTemperature, cooling, stepsPerTemperature } = settings;
  if (finalTemperature >= initialTemperature) {
    const message = `options.finalTemperature must be under the initial ${initialTemperature}, not ${finalTemperature}.`;
    throw new InputError("invalid_value", message, ["options", "finalTemperature"]);
  }
  return (
    stepsPerTemperature * Math.ceil((Math.log(finalTemperature) - Math.log(initialTemperature)) / Math.log(cooling))
  );
}

/** The mean number of tasks between a task's last parent and its first child, when tasks are ordered by depth. */
function meanWindow({ parents }: Graph): number {
  const depths: number[] = [];
  for (const list of parents) depths.push(list.reduce((depth, parent) => Math.max(depth, depths[parent] + 1), 0));
  const places = new Array<number>(parents.length);
  [...depths.keys()]
    .sort((left, right) => depths[left] - depths[right])
    .forEach((task, place) => {
      places[task] = place;
    });
  const firstChild = places.map(() => parents.length);
  let total = 0;
  parents.forEach((list, task) => {
    for (const parent of list) firstChild[parent] = Math.min(firstChild[parent], places[task]);
    total -= list.reduce((last, parent) => Math.max(last, places[parent]), 0);
  });
  return firstChild.reduce((sum, place) => sum + place, total) / parents.length;
}

/** The paper's annealers keep about half as many regions as the device holds tasks. */
function likelyRegions({ graph: { tasks }, kinds, device }: Model): number {
  const held = kinds.map(({ name, scale, capacity }) => {
    const total = tasks.reduce((sum, { resources }) => sum + amountOf(resources, name), 0);
    return total > 0 ? (tasks.length * scale.value(capacity)) / total : tasks.length;
  });
  return device.regions?.length ?? Math.min(1 + Math.min(tasks.length, ...held) / 2, device.maxRegions ?? Infinity);
}

/** Estimates for the paper's annealers, whose neighbourhoods depend on the plans that they pass through. */
export function annealingWork(model: Model, settings: PlanSettings): { step: number; whole: number } {
  const { graph } = model;
  const tasks = graph.tasks.length;
  const candidate = 100 + 6 * tasks + graph.edgeCount;
  const positions = settings.algorithm === "rdc-sa" ? meanWindow(graph) : tasks;
  const step = candidate * (settings.candidates === "random" ? 2 : positions * likelyRegions(model));
  return { step, whole: Math.min(settings.work ?? Infinity, annealingSteps(settings) * step + 8 * tasks * candidate) };
}

export function kernelBytes({ graph, kinds, rectangles, ways, repeat }: Model): number {
  const tasks = graph.tasks.length;
  const alternatives = ways.reduce((count, { length }) => count + length - 1, 0);
  const forGraph = 2 ** 20 + (repeat ? 1700 : 1400) * tasks + 400 * alternatives + 40 * graph.edgeCount;
  const forDie = rectangles ? 2 ** 21 + 220 * rectangles.count : 0;
  // Rounded needs open a second search, for the bound.
  return (kinds.every(({ scale }) => scale.exact) ? 1 : 2) * (forGraph + forDie);
}
