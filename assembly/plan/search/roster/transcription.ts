// From the plan under edit to a roster, and back.
import { rankByFalling } from "../../model/rank";
import { Action, Owner } from "./nodes";
import { Roster } from "./roster";

/** Takes over the plan under edit, which must be numbered and placed. False if it has too many regions. */
export function transcribe(roster: Roster): bool {
  const plan = roster.plan;
  const ownerOf = new StaticArray<Owner>(plan.regionSpan);
  roster.clearOwners();
  for (let index = 0; index < plan.regionSpan; index++) {
    const region = plan.regions[index];
    if (region.loadCount === 0 && !region.core && !roster.fixed) continue;
    if (roster.span === roster.owners.length) return false;
    const owner = roster.owners[roster.span++];
    const rectangle = region.rectangle;
    ownerOf[index] = owner;
    owner.limit.copy(rectangle ? rectangle.capacity : region.size);
    owner.size.copy(region.size);
    if (rectangle) owner.rectangle = rectangle;
    owner.used = true;
    owner.leastLoadTime = rectangle ? plan.device.leastLoadTime(region.size) : region.loadTime;
    roster.setLoadTime(owner, region.loadTime);
  }
  // Loads keep their order, but for tasks that must wait for a parent in a later one.
  const keys = new StaticArray<i64>(roster.entries.length);
  for (let index = 0; index < keys.length; index++) {
    const entry = roster.entries[index];
    const task = entry.task;
    keys[index] = -task.load.position;
    for (let slot = 0; slot < task.parentCount; slot++) keys[index] = min(keys[index], keys[task.parents[slot].index]);
    entry.owner = ownerOf[task.load.region.index];
    entry.way = entry.ways[task.implementation.index];
    entry.insists = false;
  }
  const ranked = rankByFalling(keys);
  for (let position = 0; position < ranked.length; position++) roster.put(roster.entries[ranked[position]], position);
  roster.keepWhole();
  return true;
}

/** Makes the roster the plan under edit, not yet resized. The loader must have run last on it. */
export function emit(roster: Roster): void {
  const plan = roster.plan;
  plan.clear();
  for (let position = 0; position < roster.order.length; position++) {
    const entry = roster.order[position];
    const region = plan.regions[entry.owner.index];
    let load = plan.ends.previous;
    if (entry.action === Action.Join) while (load.region !== region) load = load.previous;
    else load = plan.addLoad(load, region);
    if (entry.owner.rectangle) region.rectangle = entry.owner.rectangle;
    entry.task.adopt(entry.way.implementation);
    plan.insert(entry.task, load);
    plan.journal.forget();
  }
}
