import { Dice } from "./dice";

const SAMPLES: i32 = 256;

/** How many temperatures worse an annealer's next step may be. A table of -ln(u) spares each step a logarithm. */
export class Thresholds {
  private readonly values: StaticArray<f64> = new StaticArray<f64>(SAMPLES);

  constructor(private readonly dice: Dice) {
    for (let index = 0; index < SAMPLES; index++) this.values[index] = -Math.log((f64(index) + 0.5) / f64(SAMPLES));
  }

  @inline draw(): f64 {
    return this.values[this.dice.below(SAMPLES)];
  }
}
