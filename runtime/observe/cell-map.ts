import type { Slot } from "../tables/arrays.js";
import type { Part } from "../tables/undo-log.js";

/** Holds something for one part of one row: a field, a link, or the row's insertion or removal. */
export class CellMap<T> {
  private readonly byPart = new Map<Part, Map<Slot, T>>();

  get(part: Part, slot: Slot): T | undefined {
    return this.byPart.get(part)?.get(slot);
  }

  set(part: Part, slot: Slot, value: T): void {
    if (!this.byPart.has(part)) this.byPart.set(part, new Map());
    this.byPart.get(part)!.set(slot, value);
  }

  of(part: Part): Iterable<[Slot, T]> {
    return this.byPart.get(part) ?? [];
  }
}
