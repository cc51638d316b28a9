import { Amounts } from "../../model/amounts";

/** A region of a given size, with how the tiler's last run used it. */
@unmanaged
export class Tile {
  size: Amounts = new Amounts();
  /** The most that any of its loads needed. */
  used: Amounts = new Amounts();
  index: i32 = 0;
  loadTime: f32 = 0;
  area: f32 = 0;
  freeAt: f32 = 0;
  /** When it next looks for a load; Infinity while no open task fits it. */
  wakeAt: f32 = 0;
  markedFreeAt: f32 = 0;
  // Of its tasks together.
  volume: f32 = 0;
  worth: f32 = 0;

  @inline start(area: f32): void {
    this.area = area;
    this.freeAt = this.wakeAt = this.volume = this.worth = 0;
    this.used.clear();
  }

  @inline get efficiency(): f32 {
    return this.volume / (this.area * (this.freeAt + 1));
  }
}

/** A way to cut the device into regions. */
export class Cut {
  readonly tiles: StaticArray<Tile>;
  count: i32 = 0;

  constructor(capacity: i32) {
    this.tiles = new StaticArray<Tile>(capacity);
    for (let index = 0; index < capacity; index++) {
      this.tiles[index] = new Tile();
      this.tiles[index].index = index;
    }
  }

  copy(other: Cut): void {
    this.count = other.count;
    for (let index = 0; index < other.count; index++) copyTile(this.tiles[index], other.tiles[index]);
  }

  /** The last tile takes its place. */
  remove(index: i32): void {
    copyTile(this.tiles[index], this.tiles[--this.count]);
  }
}

function copyTile(to: Tile, from: Tile): void {
  to.size.copy(from.size);
  to.used.copy(from.used);
  to.loadTime = from.loadTime;
  to.area = from.area;
  to.freeAt = from.freeAt;
  to.volume = from.volume;
}
