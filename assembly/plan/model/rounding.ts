import { Amounts } from "./amounts";
import { Numbering } from "./numbering";
import { rankByFalling } from "./rank";
import { Rectangle } from "./rectangle";

/** What every rectangle with at least each amount of one kind has of all kinds. */
class Ladder {
  /** Falling. */
  readonly amounts: StaticArray<i32>;
  readonly implied: StaticArray<Amounts>;

  constructor(rectangles: Rectangle[], kind: i32) {
    const numbers = new Numbering();
    const rungs: Amounts[] = [];
    for (let index = 0; index < rectangles.length; index++) {
      const capacity = rectangles[index].capacity;
      const number = numbers.of(capacity.at(kind));
      if (number === rungs.length) {
        rungs.push(new Amounts());
        rungs[number].copy(capacity);
      }
      rungs[number].lower(capacity);
    }
    const order = rankByFalling(StaticArray.fromArray(numbers.keys));
    this.amounts = new StaticArray<i32>(rungs.length);
    this.implied = new StaticArray<Amounts>(rungs.length);
    for (let rank = 0; rank < order.length; rank++) {
      this.amounts[rank] = rungs[order[rank]].at(kind);
      this.implied[rank] = rungs[order[rank]];
      if (rank > 0) this.implied[rank].lower(this.implied[rank - 1]);
    }
  }
}

/** Rounds sizes up without changing which rectangles hold them, so that many sizes become one. */
export class Rounding {
  private readonly ladders: Ladder[] = [];

  constructor(rectangles: Rectangle[], kinds: i32) {
    for (let kind = 0; kind < kinds; kind++) this.ladders.push(new Ladder(rectangles, kind));
  }

  round(size: Amounts, rounded: Amounts): void {
    rounded.copy(size);
    for (let kind = 0; kind < this.ladders.length; kind++) {
      const ladder = this.ladders[kind];
      let enough = 0;
      for (let above = ladder.amounts.length; enough < above; ) {
        const middle = (enough + above) >> 1;
        const holds = ladder.amounts[middle] >= size.at(kind);
        enough = select<i32>(middle + 1, enough, holds);
        above = select<i32>(above, middle, holds);
      }
      if (enough > 0) rounded.raise(ladder.implied[enough - 1]);
    }
  }
}
