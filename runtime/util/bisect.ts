/**
 * Binary search: the first position below `length` for which `isPast` holds, or `length` if there is none.
 * `isPast` must hold for every later position too.
 */
export function bisect(length: number, isPast: (position: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
