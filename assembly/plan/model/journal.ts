/** The node's address, padded for alignment, then its first 32 bytes. */
const ENTRY_BYTES: usize = 48;

/** Saves nodes before they change, so that a rejected move costs what it touched and not the size of the plan. */
export class Journal {
  private readonly start: usize;
  private readonly end: usize;
  private top: usize;

  constructor(entries: i32) {
    const start = heap.alloc(usize(entries) * ENTRY_BYTES);
    this.start = start;
    this.top = start;
    this.end = start + usize(entries) * ENTRY_BYTES;
  }

  @inline keep<Node>(node: Node): void {
    const address = changetype<usize>(node);
    const top = this.top;
    assert(top < this.end);
    store<usize>(top, address);
    v128.store(top, v128.load(address), 16);
    v128.store(top, v128.load(address, 16), 32);
    this.top = top + ENTRY_BYTES;
  }

  /** Makes every change so far permanent. */
  @inline forget(): void {
    this.top = this.start;
  }

  @inline get halfFull(): bool {
    return this.top - this.start > this.end - this.top;
  }

  @inline mark(): usize {
    return this.top;
  }

  @inline rewind(mark: usize): void {
    for (let top = this.top; top > mark; ) {
      top -= ENTRY_BYTES;
      const address = load<usize>(top);
      v128.store(address, v128.load(top, 16));
      v128.store(address, v128.load(top, 32), 16);
    }
    this.top = mark;
  }
}
