import type { SharedFiring } from "./firing.js";

const NO_FIRINGS: ReadonlySet<SharedFiring> = new Set();

/** Firings grouped by a key, each group in the order of their adding. */
export class FiringIndex<Key> {
  private readonly groups = new Map<Key, Set<SharedFiring>>();

  get(key: Key): ReadonlySet<SharedFiring> {
    return this.groups.get(key) ?? NO_FIRINGS;
  }

  /** Those that have a firing. */
  keys(): Key[] {
    return [...this.groups.keys()];
  }

  add(key: Key, firing: SharedFiring): void {
    if (!this.groups.get(key)?.add(firing)) this.groups.set(key, new Set([firing]));
  }

  delete(key: Key, firing: SharedFiring): void {
    const firings = this.groups.get(key);
    if (firings?.delete(firing) && firings.size === 0) this.groups.delete(key);
  }
}
