/** How long background work runs before it lets the event loop have a turn, in milliseconds. */
export const SLICE = 5;

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
}
