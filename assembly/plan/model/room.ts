// What the rectangles of a die can hold together.
import { Amounts } from "./amounts";
import { Rectangle } from "./rectangle";

/** A table of rows by columns larger than this is not worth its memory. */
const MOST_CELLS: i32 = 1 << 16;

/** Spreads each rectangle's capacity evenly over its rows, and takes the best rectangles side by side in each row. */
export function lowerToDie(room: Amounts, rectangles: StaticArray<Rectangle>, kinds: i32): void {
  let columns = 0;
  let rows = 0;
  for (let index = 0; index < rectangles.length; index++) {
    columns = max(columns, rectangles[index].lastColumn + 1);
    rows = max(rows, rectangles[index].lastRow + 1);
  }
  if (columns * rows > MOST_CELLS) return;
  const latestEndingAt = new StaticArray<i32>(columns).fill(-1);
  const earlier = new StaticArray<i32>(rectangles.length);
  for (let index = 0; index < rectangles.length; index++) {
    earlier[index] = latestEndingAt[rectangles[index].lastColumn];
    latestEndingAt[rectangles[index].lastColumn] = index;
  }

  // For each count of columns from the left, each row and each kind. Kinds are taken two at a time.
  const pairs = (kinds + 1) >> 1;
  const stride = 2 * rows * pairs;
  const best = new StaticArray<f64>((columns + 1) * stride);
  for (let column = 0; column < columns; column++) {
    const here = (column + 1) * stride;
    for (let cell = 0; cell < stride; cell++) best[here + cell] = best[here - stride + cell];
    for (let index = latestEndingAt[column]; index >= 0; index = earlier[index]) {
      const rectangle: Rectangle = rectangles[index];
      const left = rectangle.firstColumn * stride;
      const perRow = f64x2.splat(1 / f64(rectangle.lastRow - rectangle.firstRow + 1));
      for (let pair = 0; pair < pairs; pair++) {
        const amounts = v128.load64_zero(changetype<usize>(rectangle.capacity) + (usize(pair) << 3));
        const share = f64x2.mul(f64x2.convert_low_i32x4_s(amounts), perRow);
        for (let row = rectangle.firstRow, last = rectangle.lastRow; row <= last; row++) {
          const cell = changetype<usize>(best) + (usize(row * pairs + pair) << 4);
          const sum = f64x2.add(v128.load(cell + (usize(left) << 3)), share);
          v128.store(cell + (usize(here) << 3), f64x2.pmax(v128.load(cell + (usize(here) << 3)), sum));
        }
      }
    }
  }
  for (let kind = 0; kind < kinds; kind++) {
    let total: f64 = 0.001;
    for (let row = 0; row < rows; row++) total += best[columns * stride + 2 * row * pairs + kind];
    room.put(kind, i32(min(f64(room.at(kind)), total)));
  }
}
