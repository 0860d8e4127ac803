export function count(value: number): string {
  return Math.round(value).toLocaleString("en");
}

export function short(value: number): string {
  return value.toLocaleString("en", { notation: "compact" });
}

export function duration(milliseconds: number): string {
  if (milliseconds === 0) return "–";
  const [value, unit] =
    milliseconds < 1
      ? [milliseconds * 1000, "µs"]
      : milliseconds < 1000
        ? [milliseconds, "ms"]
        : [milliseconds / 1000, "s"];
  return `${value.toFixed(value < 10 ? 1 : 0)} ${unit}`;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

export function timeOfDay(time: number): string {
  const digits = "2-digit";
  const options = {
    hour: digits,
    minute: digits,
    second: digits,
    fractionalSecondDigits: 3,
    hourCycle: "h23",
  } as const;
  return new Date(time).toLocaleTimeString("en", options);
}
