/** Numbers keys in the order in which they are met. A die asks this of every rectangle, for which a Map is too slow. */
export class Numbering {
  readonly keys: i64[] = [];
  /** Open addressing: a key's number and 1, or 0 in an empty slot. */
  private slots: StaticArray<i32> = new StaticArray<i32>(256);

  @inline of(key: i64): i32 {
    const slot = this.find(key);
    return this.slots[slot] > 0 ? this.slots[slot] - 1 : this.add(key, slot);
  }

  @inline private find(key: i64): i32 {
    const slots = this.slots;
    const mask = slots.length - 1;
    let slot = i32((u64(key) * 0x9e3779b97f4a7c15) >> 40) & mask;
    while (slots[slot] > 0 && this.keys[slots[slot] - 1] !== key) slot = (slot + 1) & mask;
    return slot;
  }

  private add(key: i64, slot: i32): i32 {
    const keys = this.keys;
    this.slots[slot] = keys.push(key);
    if (4 * keys.length > this.slots.length) {
      this.slots = new StaticArray<i32>(4 * this.slots.length);
      for (let number = 0; number < keys.length; number++) this.slots[this.find(keys[number])] = number + 1;
    }
    return keys.length - 1;
  }
}
