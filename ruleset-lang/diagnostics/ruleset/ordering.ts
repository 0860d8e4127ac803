import { define, inRule } from "./wording.js";

const LOOP_HINTS = new Map([
  ["where", "Test the row in the body, with an 'if'."],
  ["offset", "A loop has no offset. A container has 'skip'."],
  ["nulls", "Nulls always come last. To have them first, order by 'KEY !== null, KEY'."],
]);

export const badLoopClause = define(
  {
    code: 73420,
    severity: "error",
    title: "Wrong clause in the head of a `for`",
    explanation:
      "After its path, a `for` takes `order by` with one or more keys, and then `limit` with one number. Either may be left out. A key may be followed by `asc` or `desc`.",
    example: inRule(
      "for (item limit 3 order by price) console.log(price);",
      "for (item order by price limit 3) console.log(price);",
    ),
  },
  (_, word: string) => ({
    message: `'${word}' cannot stand here in the head of a 'for'.`,
    hint:
      LOOP_HINTS.get(word.toLowerCase()) ??
      "Write the clauses in lower case, and in this order: 'for (path order by KEY desc, KEY limit N)'.",
  }),
);

export const badSortKey = define(
  {
    code: 73421,
    severity: "error",
    title: "This has no order",
    explanation:
      "A key of `order by`, and the argument of `min_by` or `max_by`, is a number, a string, a boolean or an enum. Rows, arrays and JSON have no order.",
    example: inRule(
      "for (I:item order by I) console.log(price);",
      "for (I:item order by I.price) console.log(price);",
    ),
  },
  (_, written: string, what: "a row" | "an array or a container" | "JSON") => ({
    message: `'${written}' is ${what}, which has no order.`,
    hint:
      what === "a row"
        ? "Name one of its fields, or its 'rowId' for the order of insertion."
        : "Give a number, a string or a boolean that follows from it.",
  }),
);

export const badLimit = define(
  {
    code: 73422,
    severity: "error",
    title: "Wrong `limit`",
    explanation: "`limit` takes a whole number from 0 up. For the last rows, order them the other way round.",
    example: inRule(
      "for (item order by price limit -1) console.log(price);",
      "for (item order by price desc limit 1) console.log(price);",
    ),
  },
  (_, written: string) => ({
    message: `'limit' takes a whole number from 0 up, not ${written}.`,
    hint: "Leave it out to get all of the rows.",
  }),
);
