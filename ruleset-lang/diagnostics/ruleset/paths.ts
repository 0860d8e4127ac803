import type { Link, Table } from "../../schema/schema.js";
import type { Span } from "../../text/source.js";
import { replaceWith } from "../schema/wording.js";
import { declaredHere, define, inRule, pointAt } from "./wording.js";

export const noRoute = define(
  {
    code: 73301,
    severity: "error",
    title: "No route",
    explanation: "No chain of relationships joins the two tables. A scan needs none.",
    example: inRule(
      "console.log(rate.percent);",
      "console.log(/rate.percent);",
      "table shop (name string)\ntable rate (percent double)\n",
    ),
  },
  (_, from: Table, to: Table, scan: string) => ({
    message: `No route leads from '${from.name}' to '${to.name}'.`,
    hint: `Write '/${scan}' for every row of the table, or link the tables in the schema.`,
    related: [declaredHere(from), declaredHere(to)],
  }),
);

/** One of several equally short routes. `insertion` turns what was written into `path`. */
export interface Candidate {
  readonly path: string;
  readonly insertion: string | undefined;
  readonly first: Link;
}

export const tiedRoutes = define(
  {
    code: 73302,
    severity: "error",
    title: "Several shortest routes",
    explanation:
      "A table is reached by the shortest route. When there are several, the path must name the link.",
    example: inRule(
      "console.log(person.email);",
      "console.log(shop.manager->person.email);",
      "table person (email string)\ntable shop (manager references person, cleaner references person)\n",
    ),
  },
  (at, from: Table, to: Table, candidates: readonly Candidate[], offset: number) => ({
    message: [
      `More than one shortest route leads from '${from.name}' to '${to.name}':`,
      ...candidates.map(({ path, insertion }) => `  ${path}${insertion === undefined ? ONE_WAY : ""}`),
    ].join("\n"),
    hint: "Write the one that you mean.",
    related: [...new Set(candidates.map(({ first }) => (first.hidden ? first.inverse : first)))].map((link) =>
      declaredHere(link, `${link.from.name}.${link.name}`),
    ),
    fixes: candidates.flatMap(({ path, insertion }) =>
      insertion === undefined
        ? []
        : [{ title: `Change to '${path}'`, span: pointAt(at, offset), text: insertion }],
    ),
  }),
);

const ONE_WAY = " (backwards over a one-way link: to choose it, give the link a partner in the schema)";

export const ambiguousRow = define(
  {
    code: 73303,
    severity: "error",
    title: "Two rows of one table in a head",
    explanation:
      "When two paths in a head end in one table by different routes, its bare name could be either.",
    example: inRule(
      "if (item.price > /item.price) console.log(item.name);",
      "if (I:item.price > /item.price) console.log(I.name);",
    ),
  },
  (_, table: string, ends: readonly Span[]) => ({
    message: `The enclosing head reaches ${ends.length} different rows of '${table}', and this could use any.`,
    hint: `Tag the one that you mean, as in 'T:${table}', and use the tag here.`,
    related: ends.map((span) => ({ span, message: "One is reached here." })),
  }),
);

export const notAPath = define(
  {
    code: 73304,
    severity: "error",
    title: "`->` outside a path",
    explanation:
      "A path starts at a table, a link or a tag. A variable is ordinary TypeScript, even if it holds a row.",
    example: inRule(
      "const s = shelf.insert();\nconsole.log(s->item.price);",
      "const s = shelf.insert();\nfor (const i of s.items) console.log(i.price);",
    ),
  },
  (_, symbol: string, name: string | undefined) => ({
    message: name
      ? `'${name}' is declared in this file, so '${symbol}' cannot make a path of it.`
      : `'${symbol}' must follow a table, a link or a tag.`,
    hint: "Use '.' to read a property, and 'for (const row of x.link)' to go through a link's rows.",
  }),
);

export const fieldAsStep = define(
  {
    code: 73305,
    severity: "error",
    title: "Field used as a step",
    explanation: "`->` joins tables and links. A field is read with a dot, and ends the path.",
    example: inRule("console.log(item->price);", "console.log(item.price);"),
  },
  (at, table: string, field: string, isAfterArrow: boolean) => ({
    message: `'${field}' is a field of '${table}', so it cannot stand ${isAfterArrow ? "after" : "before"} '->'.`,
    hint: `Write '${table}.${field}'${isAfterArrow ? "" : " at the end of the path"}.`,
    fixes: isAfterArrow ? replaceWith(at, `.${field}`) : [],
  }),
);

export const fieldOfContainer = define(
  {
    code: 73306,
    severity: "error",
    title: "Field of a to-many link",
    explanation: "After a dot, a to-many link is a container. Only `->` goes on to each of its rows.",
    example: inRule("console.log(shop.shelves.height);", "console.log(shop.shelves->shelf.height);"),
  },
  (at, link: Link, field: string, linkEnd: number) => ({
    message: `'${link.name}' is a container of rows, and has no '${field}' of its own.`,
    hint: `Write '${link.name}->${link.to.name}.${field}' for that of each row.`,
    related: [declaredHere(link)],
    fixes: [{ title: `Step to '${link.to.name}'`, span: pointAt(at, linkEnd), text: `->${link.to.name}` }],
  }),
);

export const nullTest = define(
  {
    code: 73307,
    severity: "error",
    title: "Testing a path for null",
    explanation: "With no row the whole statement is skipped, so a path's row is never null.",
    example: inRule('if (!owner) console.log("no owner");', 'if (!shop.owner) console.log("no owner");'),
  },
  (at, written: string, property: string | undefined) => ({
    message: `'${written}' is never null: with no row, the statement is skipped.`,
    hint: property
      ? `Test the link '${property}', which may be null, or add a 'nomatch'.`
      : `Add a 'nomatch', or test 'count(${written}) === 0'.`,
    fixes: property ? replaceWith(at, property) : [],
  }),
);

export const rowAssigned = define(
  {
    code: 73308,
    severity: "error",
    title: "Assigning to a row",
    explanation: "A table or tag stands for a row. What can be assigned is a field, or a to-one link.",
    example: inRule("owner = owner.insert();", "shop.owner = owner.insert();"),
  },
  (at, written: string, property: string | undefined) => ({
    message: `'${written}' is a row, and cannot be assigned.`,
    hint: property ? `To move the link, assign '${property}'.` : "Assign one of its fields or links.",
    fixes: property ? replaceWith(at, property) : [],
  }),
);

export const optionalAssigned = define(
  {
    code: 73320,
    severity: "error",
    title: "Assigning through `?.`",
    explanation: "As in TypeScript, what follows `?.` can be read and called, but not assigned.",
    example: inRule('owner?.email = "";', 'owner.email = "";'),
  },
  () => ({
    message: "What follows '?.' cannot be assigned.",
    hint: "Write a plain step. The statement is then skipped if there is no row.",
  }),
);

export const valueLinked = define(
  {
    code: 73309,
    severity: "error",
    title: "Changing a value-linked relationship",
    explanation: "Rows of a value-linked relationship are linked exactly while their two fields are equal.",
    example: inRule(
      "shop.city.disconnect();",
      "shop.zip = null;",
      "table city (zip int32 unique, shops references shop[])\n" +
        "table shop (zip int32 optional, city references city where shop.zip = city.zip)\n",
    ),
  },
  (_, link: Link, field: string) => ({
    message: `'${link.from.name}.${link.name}' follows the value of a field, so it cannot be changed directly.`,
    hint: `Write '${field}' instead.`,
    related: [declaredHere(link)],
  }),
);
