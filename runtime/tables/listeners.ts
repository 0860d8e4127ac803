import type { Slot } from "./arrays.js";

/**
 * Keeps something in step with a column, a relationship or the rows of a table, as an index is kept. It hears of
 * every change, also of one that undoes another or that comes from another process, and must not throw or write.
 *
 * `slot` is the row that is written, inserted or removed. For a relationship it is the child, which is joining or
 * leaving `parent`.
 */
export interface ChangeListener {
  before(slot: Slot, parent: Slot): void;
  after(slot: Slot, parent: Slot): void;
}

/** The last listener hears first, so that each one sees those before it in the state that it last saw them in. */
export function notifyBefore(listeners: readonly ChangeListener[], slot: Slot, parent: Slot): void {
  for (let i = listeners.length - 1; i >= 0; i--) listeners[i].before(slot, parent);
}

export function notifyAfter(listeners: readonly ChangeListener[], slot: Slot, parent: Slot): void {
  for (let i = 0; i < listeners.length; i++) listeners[i].after(slot, parent);
}
