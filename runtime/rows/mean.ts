/** The result of `avg`. */
export function mean(sum: number | bigint, count: number): number | undefined {
  return count === 0 ? undefined : Number(sum) / count;
}
