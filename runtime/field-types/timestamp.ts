import type { FieldType } from "./field-type.js";
import { DOUBLE } from "./numbers.js";

/** The years 1 to 9999, which every reader of ISO 8601 knows, PostgreSQL included. */
const [EARLIEST, LATEST] = [-62_135_596_800_000, 253_402_300_799_999];
const ISO =
  /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)$/i;

export const TIMESTAMP: FieldType<number> = {
  ...DOUBLE,
  writeType: "number | globalThis.Date | string",
  expected:
    'a Date, whole milliseconds since 1970 or an ISO string with a zone, such as "2026-01-31T09:30:00Z", in the years 1 to 9999',
  sql: "timestamptz",
  fit(value) {
    const time = timeOf(value);
    return Number.isInteger(time) && time >= EARLIEST && time <= LATEST ? time + 0 : undefined;
  },
  operand(value) {
    const time = typeof value === "bigint" ? Number(value) : timeOf(value);
    return Number.isNaN(time) ? undefined : time;
  },
  toJson: toIso,
  toText: toIso,
};

function toIso(time: number): string {
  return new Date(time).toISOString();
}

/** NaN for what is no time. */
function timeOf(value: unknown): number {
  if (typeof value === "number") return value;
  if (typeof value === "string") return parseIso(value);
  // Unlike `instanceof`, this knows a Date from another realm, such as a test runner's sandbox.
  return Object.prototype.toString.call(value) === "[object Date]" ? Number(value) : NaN;
}

/** Digits beyond the millisecond are cut off, as a `Date` does. */
function parseIso(text: string): number {
  const [, date, minute, second = "00", fraction = "", sign, hours = 0, minutes = 0] = ISO.exec(text) ?? [];
  const inUtc = `${date}T${minute}:${second}.${fraction.slice(0, 3).padEnd(3, "0")}Z`;
  const time = Date.parse(inUtc);
  // `Date.parse` takes February 30 for a day in March.
  if (Number.isNaN(time) || toIso(time) !== inUtc) return NaN;
  return time + (sign === "-" ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}
