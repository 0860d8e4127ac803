/** A row's place in its table's columns. Slots are used again after a removal; row ids never are. */
export type Slot = number;

/** No row has this slot, so a zero-filled array reads as "nothing linked". */
export const NONE: Slot = 0;

/** A copy of `array` with room for `length` elements. */
export function widen<T extends Int32Array | Float64Array | Uint8Array>(array: T, length: number): T {
  const wider = new (array.constructor as new (length: number) => T)(length);
  wider.set(array);
  return wider;
}

/** A copy of `array` with exactly `length` elements. Pushing would leave up to half as many again unused. */
export function widenList<T>(array: readonly T[], length: number, blank: T): T[] {
  const wider = new Array<T>(length).fill(blank, array.length);
  for (let i = 0; i < array.length; i++) wider[i] = array[i];
  return wider;
}
