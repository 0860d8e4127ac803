// Dates and times as people and spreadsheets write them.

import type { CsvOptions } from "./csv-options.js";

export type DateOrder = NonNullable<CsvOptions["dateOrder"]>;

/** What a cell says. `local` is its date and time as if they were in UTC. */
export interface WrittenTime {
  readonly local: number;
  /** Minutes ahead of UTC, if the cell has a zone. */
  readonly offset: number | undefined;
}

type DateParts = readonly [year: string, month: string, day: string];

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const TIME =
  /(?:T|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?(Z|UTC|GMT)?(?:([+-])([01]?\d|2[0-3])(?::?([0-5]\d))?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const NUMERIC = /^(\d{1,4})(?:([-/.]) ?|年)(\d\d?)(?:\2 ?|月)(\d{1,4})[.日]?$/;
const DAY_FIRST = /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[- /](?<name>[a-z]{3,})\.?,?[- /](?<year>\d\d|\d{4})$/i;
const MONTH_FIRST = /^(?<name>[a-z]{3,})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d\d|\d{4})$/i;
const DAY = 86_400_000;

/** The order that a date such as 31/1/2026 shows by itself. */
export function evidentOrder(cell: string): DateOrder | undefined {
  const [, first, , second, year] = NUMERIC.exec(tidy(cell).replace(TIME, "")) ?? [];
  if (year?.length !== 4 || first.length > 2 || Number(first) > 12 === Number(second) > 12) return undefined;
  return Number(first) > 12 ? "dmy" : "mdy";
}

/**
 * `undefined` if the cell is no date. Throws if it could be several.
 * @param columnOrder gives the order that the column's other dates show
 */
export function parseDate(
  cell: string,
  options: Pick<CsvOptions, "dateOrder" | "firstYear">,
  columnOrder: () => DateOrder | undefined,
): WrittenTime | undefined {
  const text = tidy(cell);
  const [
    time = "",
    hour = "0",
    minute = "00",
    second = "00",
    fraction = "",
    half,
    utc,
    sign,
    hours,
    minutes = 0,
  ] = TIME.exec(text) ?? [];
  const date = text.slice(0, text.length - time.length).replace(WEEKDAY, "");
  const parts = namedParts(date) ?? numericParts(date, options.dateOrder, columnOrder);
  if (!parts || parts[0].length % 2 === 1 || (half && (Number(hour) < 1 || Number(hour) > 12)))
    return undefined;

  const pad = (number: string | number): string => String(number).padStart(2, "0");
  const hourOfDay = half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : hour;
  const day = `${fullYear(parts[0], date, options.firstYear)}-${pad(parts[1])}-${pad(parts[2])}`;
  const iso = `${day}T${pad(hourOfDay)}:${minute}:${second}.${fraction.slice(0, 3).padEnd(3, "0")}Z`;
  const local = Date.parse(iso);
  if (Number.isNaN(local) || new Date(local).toISOString() !== iso)
    throw new Error(
      `${JSON.stringify(text)} is not in the calendar, when read as ${iso.slice(0, 19).replace("T", " ")}.`,
    );
  const offset = sign ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) : utc ? 0 : undefined;
  return { local, offset };
}

/** Replaces full-width digits, and the narrow space that stands before AM and PM. */
function tidy(cell: string): string {
  return cell.normalize("NFKC").trim().replace(/\s+/g, " ");
}

function namedParts(date: string): DateParts | undefined {
  const groups = (DAY_FIRST.exec(date) ?? MONTH_FIRST.exec(date))?.groups;
  if (!groups) return undefined;
  const { day, name, year } = groups;
  const month = MONTHS.findIndex((each) => each.startsWith(name.toLowerCase()));
  return month < 0 ? undefined : [year, String(month + 1), day];
}

function numericParts(
  date: string,
  given: DateOrder | undefined,
  columnOrder: () => DateOrder | undefined,
): DateParts | undefined {
  const [, first, separator, second, third] = NUMERIC.exec(date) ?? [];
  if (first === undefined) return undefined;
  if (first.length > 2 || (given === "ymd" && third.length <= 2)) return [first, second, third];
  // Whoever writes points between the parts of a date starts with the day.
  const shown = (): DateOrder | undefined =>
    columnOrder() ?? (separator === "." || Number(first) === Number(second) ? "dmy" : undefined);
  const order = given ?? (third.length === 4 ? shown() : undefined);
  if (order === "dmy") return [third, second, first];
  if (order === "mdy") return [third, first, second];
  throw new Error(
    `${JSON.stringify(date)} is ambiguous. Add --date-order dmy if the file writes the day first, ` +
      `or --date-order mdy if it writes the month first${third.length === 4 ? "" : ", or ymd for the year"}.`,
  );
}

function fullYear(year: string, date: string, firstYear: number | undefined): string {
  if (year.length === 4) return year;
  if (firstYear !== undefined) return String(firstYear + ((Number(year) - (firstYear % 100) + 100) % 100));
  throw new Error(
    `${JSON.stringify(date)} has a year of two digits, which is ambiguous. Add --first-year 1950 to read such years as 1950 to 2049, or name another.`,
  );
}

/** Turns what the clocks of a zone show into a time. */
export class TimeZone {
  private readonly format: Intl.DateTimeFormat;

  /** Throws a `RangeError` for an unknown name. */
  constructor(private readonly name: string) {
    this.format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  }

  /** Throws for an hour that is skipped or repeated when the clocks change. */
  timeAt(local: number, cell: string): number {
    const candidates = new Set([local - DAY, local + DAY].map((near) => local - this.offsetAt(near)));
    const times = [...candidates].filter((time) => time + this.offsetAt(time) === local);
    if (times.length === 1) return times[0];
    throw new Error(
      `${JSON.stringify(cell.trim())} ${times.length === 0 ? "does not occur" : "occurs twice"} in ${this.name}, since the clocks change then. Write it with its offset, such as +01:00.`,
    );
  }

  private offsetAt(time: number): number {
    const [, sign = "+", hours = 0, minutes = 0, seconds = 0] = /GMT(?:([+−-])(\d+):(\d+)(?::(\d+))?)?/.exec(
      this.format.format(time),
    )!;
    return (sign === "+" ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  }
}
