import { truncate } from "../util/text.js";

const LONGEST = 60;

/** A value as it appears in a message: short, on one line, and with its type plain to see. */
export function show(value: unknown): string {
  return truncate(spell(value), LONGEST);
}

function spell(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, LONGEST));
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (!Array.isArray(value))
    return value instanceof Date ? (Number.isNaN(+value) ? "an invalid Date" : "a Date") : "an object";
  const items = value.slice(0, LONGEST).map((item) => (Array.isArray(item) ? "[…]" : spell(item)));
  return `[${items.join(", ")}]`;
}
