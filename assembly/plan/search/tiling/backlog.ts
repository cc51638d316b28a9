import { Piece } from "./piece";

/** The tasks that wait for a load. It can go back to a mark. */
export class Backlog {
  /** Those whose parents are loaded, most urgent last. */
  readonly open: StaticArray<Piece>;
  count: i32 = 0;
  private readonly markedOpen: StaticArray<Piece>;
  private markedCount: i32 = 0;
  /** Each child that has met a parent since the mark, and when it was ready before that. */
  private readonly met: StaticArray<Piece>;
  private readonly formerReadyAt: StaticArray<f32>;
  private metCount: i32 = 0;

  constructor(
    private readonly pieces: StaticArray<Piece>,
    edges: i32,
  ) {
    this.open = new StaticArray<Piece>(pieces.length);
    this.markedOpen = new StaticArray<Piece>(pieces.length);
    this.met = new StaticArray<Piece>(edges);
    this.formerReadyAt = new StaticArray<f32>(edges);
  }

  start(): void {
    this.count = this.metCount = 0;
    for (let index = 0; index < this.pieces.length; index++) {
      const piece = this.pieces[index];
      piece.readyAt = 0;
      piece.unmetParents = piece.task.parentCount;
      if (piece.unmetParents === 0) this.release(piece);
    }
  }

  @inline get longestTail(): f32 {
    return this.open[this.count - 1].tail;
  }

  /** Takes out an open task, which will be over at `end`. */
  @inline take(piece: Piece, end: f32): void {
    let at = this.count - 1;
    while (this.open[at] !== piece) at--;
    for (this.count--; at < this.count; at++) this.open[at] = this.open[at + 1];
    for (let index = 0; index < piece.children.length; index++) {
      const child = piece.children[index];
      this.met[this.metCount] = child;
      this.formerReadyAt[this.metCount++] = child.readyAt;
      child.readyAt = max(child.readyAt, end);
      if (--child.unmetParents === 0) this.release(child);
    }
  }

  mark(): void {
    this.metCount = 0;
    this.markedCount = this.count;
    memory.copy(changetype<usize>(this.markedOpen), changetype<usize>(this.open), usize(this.count) << 2);
  }

  rewind(): void {
    while (this.metCount > 0) {
      const child = this.met[--this.metCount];
      child.unmetParents++;
      child.readyAt = this.formerReadyAt[this.metCount];
    }
    this.count = this.markedCount;
    memory.copy(changetype<usize>(this.open), changetype<usize>(this.markedOpen), usize(this.count) << 2);
  }

  @inline private release(piece: Piece): void {
    let place = this.count++;
    for (; place > 0 && this.open[place - 1].tail > piece.tail; place--) this.open[place] = this.open[place - 1];
    this.open[place] = piece;
  }
}
