import { expect, test } from "vitest";
import { typeErrors } from "../../support/type-errors.js";

test("the types follow the schema", () => {
  const errors = typeErrors({
    "app.ddl": `table date (name string required, status enum(draft, 'sent back'), at timestamp unique, times timestamp[] optional,
      total decimal(2), notes json, sums int64[], lines references line[])
      table line (price decimal(2) optional, level enum(low, high), date references date)`,
    "app.ruleset": `import "./app.ddl";
      ruleset r { on_insert(date) { const top: "low" | "high" | undefined = max(line.level); total = sum(line.price) + (top ? 1 : 0); } }`,
    "main.ts": `import type { JsonValue } from "rulewright";
      import { Date as Day } from "./app.ddl";
      type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
      declare function typeOf<T>(value: T): { is<U>(...same: Same<T, U> extends true ? [] : [never]): void };
      const day = Day.insert({ name: "", at: new Date(), times: ["", 1], notes: { a: [1, null] }, sums: [1] });
      typeOf(day.status).is<"draft" | "sent back">();
      typeOf(day.at).is<number>();
      typeOf(day.notes).is<JsonValue>();
      typeOf(day.toJSON().at).is<string>();
      typeOf(day.toJSON().total).is<number>();
      typeOf(day.toJSON().times).is<string[] | null>();
      typeOf(day.toJSON().notes).is<JsonValue>();
      day.at = new Date();
      day.update({ at: "2026-01-01T00:00Z" });
      day.writer().at = new Date();
      Day.find({ at: new Date() });
      const { at, status, notes } = Day.expr;
      Day.list().where(at.gt(new Date()).and(at.lt(at)).and(status.lt("sent back")).and(notes.eq({ a: 1 })));
      // @ts-expect-error
      day.status = "payed";
      // @ts-expect-error
      status.eq("payed");
      // @ts-expect-error
      notes.lt(1);
      // @ts-expect-error
      day.notes = { at: new Date() };
      // @ts-expect-error
      day.update({ total: new Date() });
      // @ts-expect-error
      Day.insert();
      // @ts-expect-error
      Day.insert({ total: 1 });`,
  });
  expect(errors).toEqual([]);
});
