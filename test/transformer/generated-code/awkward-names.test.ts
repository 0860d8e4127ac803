// Whatever its names, a schema that is accepted gives classes that compile and work.
import fc from "fast-check";
import { expect, test } from "vitest";
import { ROW_MEMBERS } from "../../../ruleset-lang/schema/members.js";
import { parseSchema } from "../../../ruleset-lang/ddl/parse.js";
import type { Field, Schema } from "../../../ruleset-lang/schema/schema.js";
import { open } from "../../../runtime/index.js";
import { load } from "../../support/load.js";
import { typeErrors } from "../../support/type-errors.js";
import { runsOf } from "../../support/runs.js";

const words = (text: string) => text.trim().split(/\s+/);

const TABLES = words(`
  map set error object array symbol promise function string number boolean big_int date reflect proxy
  record partial pick iterable readonly readonly_array infinity na_n j_s_o_n type_error global_this
  row schema container values default class undefined exports require module constructor prototype
  table index _ __ _1 __proto a_b aB ß ǆ été 表 𝒳`);
const COLUMNS = [
  ...ROW_MEMBERS,
  ...Object.getOwnPropertyNames(Object.prototype).filter((name) => name !== "__proto__"),
  ...words(`
    insertRow updateRow insert get set list find expr typeName typeId prototype name length size first then
    class new this super static declare readonly accessor async await yield arguments eval null undefined
    value slot cells table force index unique active range references using where and or not eq _ é 名 𝒳`),
];
const SAMPLES = { bool: true, uint8: 7, int32: -7, int64: 7n, uint64: 7n, float: 0.5, string: "x" };

const table = fc.record({
  name: fc.constantFrom(...TABLES),
  columns: fc.uniqueArray(
    fc.record({
      name: fc.constantFrom(...COLUMNS),
      type: fc.constantFrom(...Object.keys(SAMPLES)),
      suffix: fc.constantFrom("", "", "[]", " optional", "[] optional", " unique", " optional unique"),
      link: fc.option(fc.tuple(fc.nat(), fc.constantFrom("", "[]")), { freq: 2 }),
      doc: fc.constantFrom("", "", "-- */ @internal @deprecated ${`\\\n", "// @ts-expect-error\n"),
    }),
    { selector: ({ name }) => name, maxLength: 7 },
  ),
});

const script = fc
  .uniqueArray(table, { selector: ({ name }) => name, minLength: 1, maxLength: 5 })
  .map((tables) =>
    tables
      .map(({ name, columns }) => {
        const lines = columns.map(({ name, type, suffix, link, doc }, i) =>
          link && i < 3
            ? `${doc}${name} references ${tables[link[0] % tables.length].name}${link[1]}`
            : `${doc}${name} ${type}${suffix}`,
        );
        return `table ${name} (\n${lines.join(",\n")})`;
      })
      .join("\n"),
  )
  .filter((text) => parseSchema("app.ddl", text).diagnostics.every(({ severity }) => severity !== "error"));

const scripts = fc.sample(script, { seed: 72, numRuns: Number(process.env.FUZZ_RUNS ?? runsOf(60)) });

function literal({ type, array }: Field): string {
  const value = SAMPLES[type as keyof typeof SAMPLES];
  const text = typeof value === "bigint" ? `${value}n` : JSON.stringify(value);
  return array ? `[${text}]` : text;
}

/** A function that goes through every member of every class, as an application would. */
function tour({ tables, indexes }: Schema, file: string): string {
  const lines = tables.flatMap((table, i) => {
    const [T, row] = [`ddl.${table.className}`, `row${i}`];
    const columns = [...table.fields, ...table.links].map(({ name }) => name);
    const member = (name: string) => `${columns.includes(name) ? "$" : ""}${name}`;
    const draft = (name: string) => `${table.fields.some((field) => field.name === name) ? "$" : ""}${name}`;
    const values = (fields: readonly Field[]) =>
      `{ ${fields.map((f) => `${f.name}: ${literal(f)}`).join()} }`;
    return [
      `${T}.writer().${draft("insertRow")}().${member("remove")}();`,
      `const ${row} = ${T}.insert({});`,
      `${row}.${member("update")}(${values(table.fields)});`,
      `${row}.${member("writer")}().${draft("updateRow")}();`,
      `same(${T}.get(${row}.${member("rowId")}) === ${row}, ${row}.${member("exists")});`,
      `same(Object.keys(${row}.${member("toJSON")}()).length, ${table.fields.length});`,
      ...table.fields.flatMap((field) => [
        `same(${row}.${field.name}, ${literal(field)});`,
        `same(${T}.list().where(${T}.expr.${field.name}.eq(${literal(field)})).size, 1);`,
      ]),
      ...indexes
        .filter((index) => index.table === table)
        .map(({ fields }) => `same(${T}.find(${values(fields)}) === ${row}, true);`),
    ];
  });
  const links = tables.flatMap((table, i) =>
    table.links
      .filter(({ hidden }) => !hidden)
      .map(({ name, many, to }) => {
        const [link, other] = [`row${i}.${name}`, `row${tables.indexOf(to)}`];
        return many
          ? `${link}.connect(${other}); same(${link}.first() === ${other}, true);`
          : `${link} = ${other}; same(${link} === ${other}, true);`;
      }),
  );
  const body = [...lines, ...links].join("\n");
  return `import * as ddl from "./${file}";\nexport function tour(same: <T>(a: T, b: T) => void) {\nvoid same;\n${body}\n}`;
}

const filesOf = (text: string, i: number) => ({
  [`app${i}.ddl`]: text,
  [`tour${i}.ts`]: tour(parseSchema("app.ddl", text).schema, `app${i}.ddl`),
});

test("they compile under the strictest options", () => {
  const errors = typeErrors(Object.assign({}, ...scripts.map(filesOf)), {
    exactOptionalPropertyTypes: true,
    noImplicitOverride: true,
    noPropertyAccessFromIndexSignature: true,
    noUncheckedIndexedAccess: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    erasableSyntaxOnly: true,
    verbatimModuleSyntax: true,
  });
  expect(errors).toEqual([]);
});

test("they run", async () => {
  for (const text of scripts) {
    const modules = load(filesOf(text, 0));
    const db = await open({ schema: modules["app0.ddl"].default });
    const same = (actual: unknown, expected: unknown) => expect(actual).toEqual(expected);
    expect(() => db.transaction(() => modules["tour0.ts"].tour(same)), text).not.toThrow();
    await db.close();
  }
});
