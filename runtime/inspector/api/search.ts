import { nextTurn, SLICE } from "../../common/yield.js";
import { typeOf } from "../../field-types/index.js";
import type { Slot } from "../../tables/arrays.js";
import type { Column } from "../../tables/column.js";
import type { Table } from "../../tables/table.js";
import { MAX_MATCHES } from "./protocol.js";
import type { InspectedDatabase } from "./inspected-database.js";

type Test = (slot: Slot) => boolean;

/** How many slots are tried between looks at the clock. */
const SLOTS_PER_CLOCK_CHECK = 128;

/**
 * Scans a table a slice at a time, so that the application goes on meanwhile. The result gives the slots that
 * still match when it is called, oldest row first.
 */
export async function search(database: InspectedDatabase, table: Table, text: string): Promise<() => Slot[]> {
  const test = testFor(table, text.trim());
  const matches: Test = (slot) => table.rows[slot] !== undefined && test(slot);
  const found: Slot[] = [];
  // The scan goes by slot number, since a position in the table's order may be removed between two slices.
  const { capacity } = table;
  let slot = 1;
  const isDone = (): boolean => slot >= capacity || found.length === MAX_MATCHES;
  const scan = (): void => {
    const end = performance.now() + SLICE;
    for (; !isDone() && (slot % SLOTS_PER_CLOCK_CHECK > 0 || performance.now() < end); slot++) {
      if (matches(slot)) found.push(slot);
    }
  };
  for (; !isDone(); await nextTurn()) await database.committed(scan);
  return () => found.filter(matches).sort((a, b) => table.idAt(a) - table.idAt(b));
}

/** `#12` is a row id, `field=text` a whole value of that field, and anything else a part of any value. */
function testFor(table: Table, text: string): Test {
  if (/^#\d+$/.test(text)) {
    const id = Number(text.slice(1));
    return (slot) => table.idAt(slot) === id;
  }
  const [, name, wanted] = /^([^=\s]+)\s*=\s*(.*)$/s.exec(text) ?? [];
  const column = table.columnsByName.get(name);
  if (column) return cellTest(column, wanted, (held) => held === wanted);
  const part = new RegExp(text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"), "iu");
  const tests = table.columns.map((each) => cellTest(each, text, (held) => part.test(held)));
  return (slot) => tests.some((test) => test(slot));
}

function cellTest(column: Column, text: string, testString: (held: string) => boolean): Test {
  const number = text === "" ? NaN : Number(text);
  const stored = column.field.type === "float" ? Math.fround(number) : number;
  const { kind, toText } = typeOf(column.field);
  // Writing out every time is slow, and worth it only if the text looks like a part of one.
  const isTime = column.field.type === "timestamp" && /\d[-:]\d/.test(text);
  const whole = /^-?\d+$/.test(text) ? BigInt(text) : undefined;
  const fits = (held: unknown): boolean => {
    if (typeof held === "string") return testString(held);
    if (typeof held === "number") return held === stored || (isTime && testString(toText!(held)));
    if (typeof held === "bigint") return held === whole;
    return Array.isArray(held) ? held.some(fits) : String(held) === text;
  };
  return kind === "json"
    ? (slot) => testString(JSON.stringify(column.get(slot)))
    : (slot) => fits(column.get(slot));
}
