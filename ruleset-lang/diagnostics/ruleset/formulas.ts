import type { Field, Table } from "../../schema/schema.js";
import type { Span } from "../../text/source.js";
import { declaredHere, define, inRuleset } from "./wording.js";

const ORDERS = `table purchase (total int32 derived, tax int32 derived, paid int32, lines references line[])
table line (price int32, purchase references purchase)
`;

const example = (failing: string, fixed: string): ReturnType<typeof inRuleset> =>
  inRuleset(failing, fixed, ORDERS);

const NOUNS: Readonly<Record<string, string>> = {
  derive: "A formula",
  check: "A check",
  when: "A condition",
};

export const badForm = define(
  {
    code: 73601,
    severity: "error",
    title: "Malformed derive, check, when or before_commit",
    explanation:
      "`derive` takes a field, and `check` and `when` take a table. A `when` needs a label. `before_commit` goes in front of `on_insert`, `on_update`, `on_change` or `on_delete`.",
    example: example("when(purchase, paid > 9) { paid = 9; }", "cap: when(purchase, paid > 9) { paid = 9; }"),
  },
  (_, message: string, hint: string) => ({ message, hint }),
);

export const notDerived = define(
  {
    code: 73602,
    severity: "error",
    title: "Formula for a field that is not derived",
    explanation: "The schema marks a field `derived`, so that nothing but its formula can write it.",
    example: example("derive purchase.paid = sum(line.price);", "derive purchase.total = sum(line.price);"),
  },
  (_, table: Table, field: Field) => ({
    message: `'${table.name}.${field.name}' is not a derived field.`,
    hint: "Write 'derived' after its type in the schema.",
    related: [declaredHere(field)],
  }),
);

export const secondFormula = define(
  {
    code: 73603,
    severity: "error",
    title: "Two formulas for one field",
    explanation: "A derived field has exactly one formula.",
    example: example(
      "derive purchase.total = 1;\nderive purchase.total = 2;",
      "derive purchase.total = paid > 0 ? 1 : 2;",
    ),
  },
  (at, field: Field, first: Omit<Span, "file">) => ({
    message: `'${field.name}' has a formula already.`,
    hint: "Join the two in one expression.",
    related: [{ span: { ...at, start: first.start, end: first.end }, message: "The first one is here." }],
  }),
);

export const circleInRow = define(
  {
    code: 73604,
    severity: "error",
    title: "Formula reads its own result",
    explanation:
      "A formula may read its own field in other rows, over a link, but not in the row that it computes.",
    example: example(
      "derive purchase.total = sum(line.price) + tax;\nderive purchase.tax = total / 4;",
      "derive purchase.total = sum(line.price) + tax;\nderive purchase.tax = sum(line.price) / 4;",
    ),
  },
  (_, circle: readonly Field[]) => ({
    message: `This formula depends on its own result: ${[...circle, circle[0]].map(({ name }) => `'${name}'`).join(" reads ")}.`,
    hint: "Compute one of these fields from the others' inputs.",
  }),
);

export const hiddenInput = define(
  {
    code: 73605,
    severity: "error",
    title: "Expression hides what it reads",
    explanation:
      "The compiler works out from the text of a `derive`, `check` or `when` which changes concern it. So the expression cannot pass on a row or a container, or use a row class, a variable that can change, the clock or a random number.",
    example: example(
      "check(purchase, lines.first()?.price !== 0);",
      "check(purchase, every(line.price !== 0));",
    ),
  },
  (_, form: string, what: string, hint: string) => ({
    message: `${NOUNS[form]} cannot use ${what}: a change there would go unnoticed.`,
    hint,
  }),
);

export const writeInForm = define(
  {
    code: 73606,
    severity: "error",
    title: "Expression writes",
    explanation:
      "The expression of a `derive`, `check` or `when` only reads. It can run at any time, and more than once.",
    example: example("check(purchase, paid = total);", "check(purchase, paid === total);"),
  },
  (_, form: string) => ({
    message: `${NOUNS[form]} only reads, so it cannot write or have an effect.`,
    hint: "To compare, write '==='. To write within the transaction, use a before_commit rule.",
  }),
);

export const derivedWritten = define(
  {
    code: 73607,
    severity: "error",
    title: "Derived field is written",
    explanation: "Only its formula writes a derived field.",
    example: example("on_insert(purchase) { total = 0; }", "on_insert(purchase) { paid = 0; }"),
  },
  (_, table: Table, field: Field) => ({
    message: `'${table.name}.${field.name}' is derived, so it cannot be written.`,
    hint: "Write the fields that its formula reads.",
    related: [declaredHere(field)],
  }),
);

export const notADuration = define(
  {
    code: 73608,
    severity: "error",
    title: "Not a duration",
    explanation:
      "A duration is a number of milliseconds, or a string with one of the units `ms`, `s`, `m`, `h` and `d`.",
    example: example(
      'late: when(purchase, paid === 0, { for: "30 minutes" }) { paid = -1; }',
      'late: when(purchase, paid === 0, { for: "30m" }) { paid = -1; }',
    ),
  },
  (_, text: string) => ({
    message: `${text} is not a duration.`,
    hint: 'Write a number of milliseconds, or a string such as "500ms", "30s", "30m", "2h" or "7d".',
  }),
);
