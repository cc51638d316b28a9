import { Amounts, newAmountsArray } from "./amounts";
import { NEVER, none, Tick } from "./nodes";
import { Numbering } from "./numbering";
import { Rectangle } from "./rectangle";
import { Rounding } from "./rounding";
import { Strips } from "./strips";

const MEMO_BITS: i32 = 12;
const POOL_SIZE: i32 = 1 << 17;
const LOOKUP_WORK: i64 = 15;
const WORK_PER_RECTANGLE: i64 = 2;
const WORK_PER_STRIP: i64 = 10;

/** What is remembered about the sizes that round up to one. */
@unmanaged
class Fit {
  size: Amounts = new Amounts();
  quickest: Rectangle = none<Rectangle>();
  /** Where its options lie in the pool; `end` is -1 until they are listed. */
  first: i32 = 0;
  end: i32 = -1;
  fingerprint: u64 = 0;
  known: bool = false;
}

/** Leads from a size to its fit, as long as no other has taken that one's place. */
@unmanaged
class Memo {
  size: Amounts = new Amounts();
  fit: Fit = none<Fit>();
  fingerprint: u64 = 0;
}

/** The die's legal rectangles, by rising load time, and which of them hold a size. */
export class Fabric {
  work: i64 = 0;
  /** After `listOptions`, the options lie here from `first` up to `end`, until the next call. */
  readonly pool: StaticArray<Rectangle>;
  first: i32 = 0;
  end: i32 = 0;
  /** The quickest rectangle of each capacity, by rising load time. */
  readonly sorts: Rectangle[];

  /** The largest capacity among the sorts up to each one; it rises, so it can be bisected. */
  private readonly largestSoFar: StaticArray<Amounts>;
  private readonly rounding: Rounding;
  private readonly rounded: Amounts = new Amounts();
  private readonly strips: Strips;
  private readonly marks: StaticArray<u64>;
  private poolUsed: i32 = 0;
  // A search meets the same sizes again and again.
  private readonly fits: StaticArray<Fit> = new StaticArray<Fit>(1 << MEMO_BITS);
  private readonly memos: StaticArray<Memo> = new StaticArray<Memo>(1 << MEMO_BITS);

  constructor(
    readonly rectangles: StaticArray<Rectangle>,
    kinds: i32,
    readonly room: Amounts,
  ) {
    const sorts = quickestOfEachCapacity(rectangles);
    const strips = new Strips(rectangles);
    this.sorts = sorts;
    this.strips = strips;
    this.rounding = new Rounding(sorts, kinds);
    this.pool = new StaticArray<Rectangle>(POOL_SIZE + strips.count);
    this.marks = new StaticArray<u64>((rectangles.length + 63) >> 6);
    this.largestSoFar = newAmountsArray(sorts.length);
    for (let index = 0; index < sorts.length; index++) {
      const capacity = sorts[index].capacity;
      this.largestSoFar[index].copy(capacity);
      if (index > 0) this.largestSoFar[index].raise(this.largestSoFar[index - 1]);
    }
    for (let slot = 0; slot < this.fits.length; slot++) {
      this.fits[slot] = new Fit();
      this.memos[slot] = new Memo();
    }
  }

  /** Of the quickest rectangle that holds `size`; NEVER if none does. */
  leastLoadTime(size: Amounts): Tick {
    const quickest = this.fitOf(size).quickest;
    return quickest ? quickest.loadTime : NEVER;
  }

  /** The quickest rectangle that holds `size`, if any does. */
  quickest(size: Amounts): Rectangle {
    return this.fitOf(size).quickest;
  }

  /** The least that any rectangle which holds `size` has. It lasts until the next call. */
  roundedUp(size: Amounts): Amounts {
    return this.fitOf(size).size;
  }

  /** Lists, by rising load time, the rectangles worth giving to a region of this size. */
  listOptions(size: Amounts): void {
    const fit = this.fitOf(size);
    if (fit.end < 0) {
      if (this.poolUsed >= POOL_SIZE) this.emptyPool();
      fit.first = this.poolUsed;
      this.strips.markSnug(fit.size, this.marks);
      for (let word = 0; word < this.marks.length; word++) {
        for (let rest = this.marks[word]; rest !== 0; rest &= rest - 1) {
          this.pool[this.poolUsed++] = this.rectangles[(word << 6) + i32(ctz(rest))];
        }
        this.marks[word] = 0;
      }
      fit.end = this.poolUsed;
      this.work += WORK_PER_STRIP * this.strips.count + this.marks.length;
    }
    this.first = fit.first;
    this.end = fit.end;
  }

  /** The largest legal rectangle that is left of `whole` once `taken` is cut out of it, if any is. */
  remainder(whole: Rectangle, taken: Rectangle): Rectangle {
    let largest = none<Rectangle>();
    for (let side = 0; side < 4; side++) {
      const firstColumn = side === 0 ? taken.lastColumn + 1 : whole.firstColumn;
      const lastColumn = side === 1 ? taken.firstColumn - 1 : whole.lastColumn;
      const firstRow = side === 2 ? taken.lastRow + 1 : whole.firstRow;
      const lastRow = side === 3 ? taken.firstRow - 1 : whole.lastRow;
      if (firstColumn > lastColumn || firstRow > lastRow) continue;
      const part = this.strips.widestWithin(firstColumn, lastColumn, firstRow, lastRow);
      if (part && (!largest || part.loadTime > largest.loadTime)) largest = part;
      this.work += 3 * LOOKUP_WORK;
    }
    return largest;
  }

  private emptyPool(): void {
    this.poolUsed = 0;
    for (let slot = 0; slot < this.fits.length; slot++) this.fits[slot].end = -1;
  }

  @inline private fitOf(size: Amounts): Fit {
    const memo = this.memos[size.hash(MEMO_BITS)];
    this.work += LOOKUP_WORK;
    if (!memo.fit || memo.fit.fingerprint !== memo.fingerprint || !memo.size.equals(size)) {
      memo.size.copy(size);
      memo.fit = this.findFit(size);
      memo.fingerprint = memo.fit.fingerprint;
    }
    return memo.fit;
  }

  private findFit(size: Amounts): Fit {
    const rounded = this.rounded;
    this.rounding.round(size, rounded);
    this.work += 4 * LOOKUP_WORK;
    const fit = this.fits[rounded.hash(MEMO_BITS)];
    if (fit.known && fit.size.equals(rounded)) return fit;

    const sorts = this.sorts;
    let index = 0;
    for (let above = sorts.length; index < above; ) {
      const middle = (index + above) >> 1;
      if (rounded.fitsIn(this.largestSoFar[middle])) above = middle;
      else index = middle + 1;
    }
    const first = index;
    while (index < sorts.length && !rounded.fitsIn(sorts[index].capacity)) index++;
    this.work += 5 * LOOKUP_WORK + WORK_PER_RECTANGLE * (index - first);
    fit.known = true;
    fit.fingerprint = rounded.fingerprint;
    fit.size.copy(rounded);
    fit.quickest = index < sorts.length ? sorts[index] : none<Rectangle>();
    fit.end = -1;
    return fit;
  }
}

function quickestOfEachCapacity(rectangles: StaticArray<Rectangle>): Rectangle[] {
  const numbers = new Numbering();
  const sorts: Rectangle[] = [];
  for (let index = 0; index < rectangles.length; index++) {
    const capacity = rectangles[index].capacity;
    let key = i64(capacity.fingerprint);
    let number = numbers.of(key);
    // Two capacities could have one fingerprint.
    while (number < sorts.length && !sorts[number].capacity.equals(capacity)) number = numbers.of(++key);
    if (number === sorts.length) sorts.push(rectangles[index]);
  }
  return sorts;
}
