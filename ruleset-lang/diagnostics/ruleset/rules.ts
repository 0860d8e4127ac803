import type { Field, Table } from "../../schema/schema.js";
import type { Span } from "../../text/source.js";
import { declaredHere, define, inFile, inRuleset, pointAt, SHOP } from "./wording.js";

const RULESET = "ruleset app {\n  on_insert(item) { price = 1; }\n}\n";

export const noSchema = define(
  {
    code: 73101,
    severity: "error",
    title: "No schema imported",
    explanation: "The tables in reach of a rule are those of the `.ddl` files that its file imports.",
    example: {
      failing: { "app.ddl": SHOP, "app.ruleset": RULESET },
      fixed: { "app.ruleset": `import "./app.ddl";\n\n${RULESET}` },
    },
  },
  (at, top: number, found: string | undefined) => {
    const line = `import "${found ?? "./schema.ddl"}";`;
    return {
      message: "This file imports no schema, so its rules have no tables.",
      hint: `Import your .ddl file at the top: ${line}`,
      fixes: found ? [{ title: `Add ${line}`, span: pointAt(at, top), text: `${line}\n` }] : [],
    };
  },
);

export const schemaNotFound = define(
  {
    code: 73102,
    severity: "error",
    title: "Schema not found",
    explanation: "An imported `.ddl` file does not exist.",
    example: {
      failing: { "app.ddl": SHOP, "app.ruleset": `import "./ap.ddl";\n\n${RULESET}` },
      fixed: { "app.ruleset": `import "./app.ddl";\n\n${RULESET}` },
    },
  },
  (_, specifier: string, isRelative: boolean) => ({
    message: `Cannot find the schema '${specifier}'.`,
    hint: isRelative
      ? "The path starts at the folder of this file."
      : `This names a package. For a file beside this one, write "./${specifier}".`,
  }),
);

export const nameTaken = define(
  {
    code: 73103,
    severity: "error",
    title: "Two rulesets or rules with one name",
    explanation: "The rulesets of a file have different names, as do the rules of a ruleset.",
    example: inRuleset(
      "start: on_insert(item) { price = 1; }\nstart: on_insert(shelf) { height = 1; }",
      "start_item: on_insert(item) { price = 1; }\nstart_shelf: on_insert(shelf) { height = 1; }",
    ),
  },
  (at, what: "rule" | "ruleset", name: string, first: Omit<Span, "file">) => ({
    message: `There is already a ${what} called '${name}'.`,
    related: [{ span: { ...at, start: first.start, end: first.end }, message: "The first one is here." }],
  }),
);

export const noTrigger = define(
  {
    code: 73104,
    severity: "error",
    title: "Nothing fires the rule",
    explanation: "A rule needs a header, or a field marked with `@`.",
    example: inRuleset('{ if (price > 9) item.name = "dear"; }', '{ if (@price > 9) item.name = "dear"; }'),
  },
  () => ({
    message: "Nothing fires this rule: it has no header, and no field is marked with '@'.",
    hint: "Put a header such as 'on_change(table.field)' before it, or write '@' before a field.",
  }),
);

export const markUnderHeader = define(
  {
    code: 73105,
    severity: "error",
    title: "`@` under a header",
    explanation: "A rule is fired by its header or by its marked fields, never by both.",
    example: inRuleset(
      "on_insert(item) { console.log(@price); }",
      "on_change(item.price) { console.log(price); }",
    ),
  },
  (at) => ({
    message: "'@' has no effect in a rule with a header.",
    hint: "List the field in the header, or remove the header.",
    fixes: [{ title: "Remove the '@'", span: at, text: "" }],
  }),
);

export const markWithoutField = define(
  {
    code: 73106,
    severity: "error",
    title: "`@` marks no field",
    explanation: "`@` stands before a path that ends in a field or link.",
    example: inRuleset("{ console.log(@item); }", "{ console.log(@item.price); }"),
  },
  (_, written: string) => ({
    message: `'@' marks a field, and '${written}' is none.`,
    hint: "Write '@table.field'. To fire on any field, give the rule the header 'on_change(table)'.",
  }),
);

export const twoAnchors = define(
  {
    code: 73107,
    severity: "error",
    title: "Triggers in two tables",
    explanation: "A rule has one anchor, so all of its triggers belong to one table.",
    example: inRuleset(
      "on_update(item.price, shelf.height) { console.log(height); }",
      "on_update(item.price) { console.log(height); }\non_update(shelf.height) { console.log(height); }",
    ),
  },
  (_, first: Table, second: Table) => ({
    message: `This trigger belongs to '${second.name}', but the rule is anchored at '${first.name}'.`,
    hint: "Write a rule for each table. They can call one function.",
  }),
);

export const triggerTakesTable = define(
  {
    code: 73108,
    severity: "error",
    title: "Field in `on_insert` or `on_delete`",
    explanation: "Rows are inserted and removed whole, so these headers name a table.",
    example: inRuleset(
      "on_insert(item.price) { console.log(price); }",
      "on_insert(item) { console.log(price); }",
    ),
  },
  (_, event: string, table: string, field: string) => ({
    message: `'${event}' takes a table, not a field.`,
    hint: `Write '${event}(${table})', or 'on_change(${table}.${field})' to follow the field.`,
  }),
);

export const notATime = define(
  {
    code: 73109,
    severity: "error",
    title: "`on_time` needs a time",
    explanation: "`on_time` names a numeric field that holds milliseconds since 1970.",
    example: inRuleset(
      "on_time(task.title) { console.log(title); }",
      "on_time(task.due) { console.log(title); }",
      "table task (title string, due int64)\n",
    ),
  },
  (_, written: string, field: Field | undefined) => ({
    message: `'on_time' needs a numeric field, and '${written}' is none.`,
    hint: "Keep the time in an int64 or double field, as milliseconds since 1970.",
    related: field ? [declaredHere(field)] : [],
  }),
);

export const awaitInRule = define(
  {
    code: 73110,
    severity: "error",
    title: "`await` in a rule",
    explanation:
      "A rule is one transaction and runs to its end at once. What takes time belongs in `after_commit`.",
    example: inRuleset(
      "on_insert(owner) { await Promise.resolve(email); }",
      "on_insert(owner) {\n  after_commit(async () => { await Promise.resolve(email); });\n}",
    ),
  },
  () => ({
    message: "A rule is synchronous, so it cannot use 'await'.",
    hint: "Move this into 'after_commit(async (db) => { ... })', which runs once the rule has committed.",
  }),
);

export const removedAnchorWritten = define(
  {
    code: 73111,
    severity: "error",
    title: "Writing a removed row",
    explanation: "The anchor of `on_delete` is a read-only copy of a row that is gone.",
    example: inRuleset("on_delete(item) { price = 0; }", "on_delete(item) { shelf.total -= price; }"),
  },
  (_, table: string) => ({ message: `This '${table}' has been removed, so it can only be read.` }),
);

export const refiresItself = define(
  {
    code: 73112,
    severity: "warning",
    title: "Rule fires itself without end",
    explanation:
      "Each run of the rule makes the change that fires it, so it runs until `maxChainDepth` stops it.",
    example: inRuleset("on_update(shelf) { total++; }", "on_update(shelf.height) { total++; }"),
  },
  (_, change: string) => ({
    message: `This ${change} fires the same rule again, every time.`,
    hint: "Put it under a condition, or narrow the rule's triggers.",
  }),
);

export const ambiguousTable = define(
  {
    code: 73113,
    severity: "error",
    title: "Two tables with one name",
    explanation:
      "Imported schemas or their databases have tables of the same name, and nothing says which is meant.",
    example: inFile(
      "ruleset app {\n  on_change(note) { console.log(rule_context.rule_name); }\n}",
      "ruleset app {\n  on_change(note.text) { console.log(rule_context.rule_name); }\n}",
      "database home\ntable note (text string);\ndatabase work\ntable note (title string);\n",
    ),
  },
  (_, tables: readonly Table[]) => ({
    message: `${tables.length} tables are called '${tables[0].name}'.`,
    hint: "Keep each in a schema of its own and import one of them, or rename one.",
    related: tables.map((table) => declaredHere(table)),
  }),
);
