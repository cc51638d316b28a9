/** From this share of the work only one walker is left. */
const RACING_ENDS: f64 = 0.9;
const MOST_WALKERS: f64 = 64;

/** Annealers that take turns: many at first, and fewer as the search goes on. */
export class Walkers<Walker> {
  readonly list: Walker[] = [];
  /** How many there should be at the start. It need not be whole. */
  population: f64 = 1;
  private turn: i32 = 0;

  /** As many as can each have `stepsEach` of the `steps`. */
  divide(steps: f64, stepsEach: f64): void {
    this.population = max(1, min(MOST_WALKERS, steps / stepsEach));
  }

  /** Whether one must drop out, when this part of the work is done. */
  areTooMany(fraction: f64): bool {
    return f64(this.list.length) > Math.ceil(Math.pow(this.population, 1 - fraction / RACING_ENDS));
  }

  next(): Walker {
    return this.list[this.turn++ % this.list.length];
  }

  /** The last takes its place. */
  remove(index: i32): Walker {
    const walker = this.list[index];
    this.list[index] = this.list[this.list.length - 1];
    this.list.pop();
    return walker;
  }
}
