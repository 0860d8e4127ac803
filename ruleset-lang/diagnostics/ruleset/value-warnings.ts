// Warnings about a value that is not what it seems to be.

import type { Field } from "../../schema/schema.js";
import type { Span } from "../../text/source.js";
import type { Fix } from "../diagnostic.js";
import { replaceWith } from "../schema/wording.js";
import { declaredHere, define, inRule, inRuleset } from "./wording.js";

export const lateRead = define(
  {
    code: 73721,
    severity: "warning",
    title: "An effect reads what the rule changes",
    explanation:
      "An effect runs after the commit, and reads rows as they are by then. It sees what the rule writes " +
      "after queuing it, and throws if the rule has removed the row.",
    example: inRule(
      'after_commit(() => console.log(name));\nname = "";',
      'const savedName = name;\nafter_commit(() => console.log(savedName));\nname = "";',
    ),
  },
  (_, written: string, isRemoved: boolean, change: Span, fixes: readonly Fix[]) => ({
    message: `The effect reads '${written}' after the commit, when the rule has ${isRemoved ? "removed its row" : "changed it"}.`,
    hint: `Copy the value to a 'const' ${isRemoved ? "before the removal" : "outside the effect"}, and use that in the effect.`,
    related: [{ span: change, message: `It is ${isRemoved ? "removed" : "written"} here.` }],
    fixes,
  }),
);

export const inexactFloat = define(
  {
    code: 73722,
    severity: "warning",
    title: "A `float` compared with a number that it cannot hold",
    explanation:
      "A `float` field rounds what it stores to 32 bits. The warning is given if the comparison has the wrong " +
      "result for a field in which that very number was stored.",
    example: inRuleset(
      'on_change(dose.ml) { if (ml === 2.7) console.log("usual"); }',
      'on_change(dose.ml) { if (ml === Math.fround(2.7)) console.log("usual"); }',
      "table dose (ml float)\n",
    ),
  },
  (at, field: Field, written: string, stored: number) => ({
    message: `'${field.name}' is a float, so it holds ${written} as ${stored}.`,
    hint: `Compare with 'Math.fround(${written})', or make the field a double.`,
    related: [declaredHere(field)],
    fixes: replaceWith(at, `Math.fround(${written})`),
  }),
);

export const containerTested = define(
  {
    code: 73723,
    severity: "warning",
    title: "Testing a to-many link",
    explanation: "A to-many link is a container. Even without rows it is truthy, and it is never `null`.",
    example: inRule('if (!shelves) console.log("bare");', 'if (shelves.size === 0) console.log("bare");'),
  },
  (at, written: string, test: string) => ({
    message: `'${written}' is always a container, even when it has no rows.`,
    hint: `Write '${test}'.`,
    fixes: replaceWith(at, test),
  }),
);

export const rowHasNoKeys = define(
  {
    code: 73724,
    severity: "warning",
    title: "Listing the properties of a row",
    explanation:
      "Fields are accessors, so a spread, `for ... in`, `Object.keys` and the like find none of them.",
    example: inRule("console.log({ ...shop });", "console.log({ ...shop.toJSON() });"),
  },
  (at, written: string, plain: string) => ({
    message: `'${written}' is a row, whose fields are not properties of its own, so this finds none of them.`,
    hint: `Write '${plain}', or name the fields that you want.`,
    fixes: replaceWith(at, plain),
  }),
);

export const enumComparedAsText = define(
  {
    code: 73731,
    severity: "warning",
    title: "An enum compared by its spelling",
    explanation:
      "An enum reads as a string, so `<` and `>` compare its letters. Filters, indexes, `min` and `max` go by the " +
      "declared order. The warning is given if the two orders differ.",
    example: inRuleset(
      'on_insert(alarm) { if (level > "low") console.log("wake"); }',
      'on_insert(alarm) { if (level === "raised" || level === "high") console.log("wake"); }',
      "table alarm (level enum(low, raised, high))\n",
    ),
  },
  (_, field: Field, earlier: string, later: string) => ({
    message: `This compares '${field.name}' as text, where '${later}' comes before '${earlier}', and not in the declared order.`,
    hint: "Name the values that you mean, or use a filter such as expr.field.gt(value).",
    related: [declaredHere(field)],
  }),
);
