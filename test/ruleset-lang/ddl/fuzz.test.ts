import fc from "fast-check";
import { expect, test } from "vitest";
import { parseSchema } from "../../../ruleset-lang/ddl/parse.js";
import { printSchema } from "../../../ruleset-lang/ddl/print.js";
import type { Schema } from "../../../ruleset-lang/schema/schema.js";
import { renderDiagnostics } from "../../../ruleset-lang/diagnostics/render.js";
import { EVERYTHING, mistakes, plain, schemaOf } from "./support.js";
import { runsOf } from "../../support/runs.js";

const runs = Number(process.env.FUZZ_RUNS ?? runsOf(1000));

/** What every later stage relies on, whether or not the text had mistakes. */
function inconsistencies({ tables, relationships, indexes, databases }: Schema): string[] {
  const distinct = (names: string[]) => new Set(names).size === names.length;
  const links = tables.flatMap((table) => table.links);
  const facts = {
    classNames:
      distinct(tables.map((t) => t.className)) &&
      tables.every((t) => /^[\p{IDS}_]\p{IDC}*$/u.test(t.className)),
    databases: tables.every(({ database }) => !database || databases.includes(database)),
    columns: tables.every((t) => distinct([...t.fields, ...t.links].map(({ name }) => name).filter(Boolean))),
    owners: tables.every((table) => table.links.every(({ from }) => from === table)),
    inverses: links.every(
      (l) => l.inverse.inverse === l && l.inverse.from === l.to && links.includes(l.inverse),
    ),
    ends:
      links.length === 2 * relationships.length && links.every((l) => relationships.includes(l.relationship)),
    children: relationships.every(({ parent, child }) => !child.many || parent.many),
    keys: relationships.every(
      ({ keys }) =>
        !keys ||
        indexes.some(
          (i) =>
            i.unique &&
            i.fields.length === keys.length &&
            keys.every(({ parent }) => i.fields.includes(parent)),
        ),
    ),
    indexes: indexes.every(
      (i) => tables.includes(i.table) && i.fields.every((f) => i.table.fields.includes(f)),
    ),
  };
  return Object.entries(facts).flatMap(([fact, holds]) => (holds ? [] : [fact]));
}

function survives(text: string): void {
  const { schema, diagnostics } = parseSchema("app.ddl", text);
  expect(inconsistencies(schema)).toEqual([]);
  const spans = diagnostics.flatMap((d) => [d, ...d.related, ...d.fixes].map(({ span }) => span));
  expect(spans.filter(({ start, end }) => !(0 <= start && start <= end && end <= text.length))).toEqual([]);
  expect(renderDiagnostics(diagnostics, { readText: () => text, pretty: true })).not.toMatch(
    /undefined|\[object/,
  );
  if (diagnostics.length === 0) expect(plain(schemaOf(printSchema(schema)))).toEqual(plain(schema));
}

test("a schema cut short anywhere", () => {
  for (let length = 0; length <= EVERYTHING.length; length++) survives(EVERYTHING.slice(0, length));
});

test("a schema with pieces removed, replaced and added", () => {
  const pieces = EVERYTHING.match(/\w+\s*|[^]/gu)!;
  const piece = fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: "binary", maxLength: 2 }));
  const edit = fc.tuple(fc.nat(pieces.length), fc.nat(3), fc.array(piece, { maxLength: 2 }));
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
    const mutated = [...pieces];
    for (const [at, count, added] of edits) mutated.splice(at, count, ...added);
    survives(mutated.join(""));
  });
  fc.assert(property, { seed: 72, numRuns: runs });
});

test("well-formed statements in any order", () => {
  const table = fc.constantFrom("a", "b", "c");
  const link = fc.constantFrom("p", "q", "r");
  const many = fc.constantFrom("", "[]");
  const create = fc.constantFrom("", "", "create ");
  const reference = fc
    .tuple(link, table, many, fc.constantFrom("", "", " using p", " where k = f"))
    .map(([name, to, suffix, clause]) => `, ${name} references ${to}${suffix}${clause}`);
  const statement = fc.oneof(
    fc
      .tuple(create, table, fc.array(reference, { maxLength: 2 }))
      .map(([c, name, links]) => `${c}table ${name} (k int8 unique, f int8${links.join("")})`),
    fc
      .tuple(create, link, table, table, link, many)
      .map(
        ([c, name, a, b, l, suffix]) =>
          `${c}relationship ${name} (${a}.${l}1 -> ${b}${suffix}, ${b}.${l}2 -> ${a})`,
      ),
    fc.tuple(create, table).map(([c, name]) => `${c}index i on ${name}(f)`),
    table.map((name) => `drop table if exists ${name}`),
    fc.constantFrom(
      ";",
      "drop relationship if exists p",
      "drop index if exists i",
      "database x",
      "database y",
    ),
  );
  const property = fc.property(fc.array(statement, { maxLength: 7 }), (statements) =>
    survives(`table a (f int8) table b (f int8) ${statements.join("\n")}`),
  );
  fc.assert(property, { seed: 72, numRuns: runs });
});

test("very long tokens do not overflow a stack", () => {
  const long = 1_000_000;
  for (const text of ["x", "9", " ", "-", "'", "/*"].map((unit) => unit.repeat(long))) {
    expect(mistakes(text).length).toBeLessThan(3);
  }
});

test("a text over the limit is refused unread", () => {
  expect(mistakes("é".repeat(4 * 1024 * 1024 + 1))).toEqual(["71001 "]);
});
