// A test file that imports this is a long suite, which `npm run test:unit` leaves out.

/** `npm test` tries this share of a long suite's cases. `npm run test:system` tries them all. */
const SHARE = process.env.FULL_RUNS ? 1 : 1 / 6;

/** How many cases of a seeded suite to try, out of its full number. */
export function runsOf(full: number): number {
  return Math.ceil(full * SHARE);
}

/** The cases to try out of a full list, evenly spread. */
export function sampleOf<T>(cases: readonly T[]): T[] {
  return cases.filter((_, i) => i % Math.round(1 / SHARE) === 0);
}
