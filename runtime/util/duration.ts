const UNITS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** A duration in milliseconds, or `undefined` if the value is none. */
export function parseDuration(value: unknown): number | undefined {
  if (typeof value === "bigint") return parseDuration(Number(value));
  if (typeof value === "number") return value >= 0 && value < Infinity ? value : undefined;
  const match = typeof value === "string" ? /^(\d+(?:\.\d+)?)(ms|s|m|h|d)$/.exec(value) : null;
  return match ? parseDuration(Number(match[1]) * UNITS[match[2]]) : undefined;
}

/** What a duration looks like, in the words of a message. */
export const DURATION_FORMS =
  'milliseconds from 0 up, or a string such as "500ms", "30s", "30m", "2h" or "7d"';
