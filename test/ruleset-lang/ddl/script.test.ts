import { expect, test } from "vitest";
import { printSchema } from "../../../ruleset-lang/ddl/print.js";
import { runScript, type SchemaParts } from "../../../ruleset-lang/ddl/script.js";
import { EVERYTHING, fullName, plain, schemaOf } from "./support.js";

const base = schemaOf(EVERYTHING);
const names = ({ tables, relationships, indexes }: SchemaParts) => [
  ...tables.map(fullName),
  ...[...relationships, ...indexes].map(({ name }) => name),
];

test("a printed schema parses to the same schema", () => {
  expect(plain(schemaOf(printSchema(base)))).toEqual(plain(base));
});

test("a script adds to a schema, and leaves the original alone", () => {
  const before = plain(base);
  const result = runScript(base, "more.ddl", "table berth (ship references ship)", "port");
  expect(result.diagnostics).toEqual([]);
  expect(result.schema.tables.at(-1)!.links[0].to).toBe(result.schema.tables[0]);
  expect([names(result.dropped), names(result.replaced), result.database]).toEqual([[], [], "port"]);
  expect(plain(base)).toEqual(before);
});

test("it says what was dropped and what was replaced", () => {
  const { dropped, replaced, database } = runScript(base, "more.ddl", "use customs table form (x bool)");
  expect([names(dropped), names(replaced), database]).toEqual([
    ["paperwork", "heavy"],
    ["customs.form"],
    "customs",
  ]);
  expect(replaced.tables[0]).toBe(base.tables[3]);
});

test("its mistakes point only into the script", () => {
  const { diagnostics } = runScript(base, "more.ddl", "create table port.ship () drop index by_name");
  expect(diagnostics.map(({ code, span, related, fixes }) => [code, span.file, related, fixes])).toEqual([
    [72207, "more.ddl", [], []],
    [72101, "more.ddl", [], []],
  ]);
});
