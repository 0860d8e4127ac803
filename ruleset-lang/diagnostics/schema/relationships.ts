import type { Span } from "../../text/source.js";
import { defineDiagnostic, type Related, type Wording } from "../diagnostic.js";
import { example, listOf } from "./wording.js";

export const manyToManyByValue = defineDiagnostic(
  {
    code: 72201,
    severity: "error",
    title: "Many-to-many value link",
    explanation: "A value link leads each child to one parent, so only one of its sides can have `[]`.",
    example: example(
      "table student (year int32, courses references course[] where student.year = course.year)\n" +
        "table course (year int32, students references student[])",
      "table student (year int32, courses references course[])\n" +
        "table course (year int32, students references student[])",
    ),
  },
  (first: string, second: string) => ({
    message: `Both '${first}' and '${second}' have [], but a value link cannot be many-to-many.`,
    hint: "Leave the fields out and connect the rows yourself, or make one side a link to one row.",
  }),
);

export const ambiguousPartner = defineDiagnostic(
  {
    code: 72202,
    severity: "error",
    title: "Several links could be the partner",
    explanation: "Where more than two links join the same tables, `using` says which belong together.",
    example: example(
      "table airport (arrivals references flight[], departures references flight[])\n" +
        "table flight (origin references airport, target references airport)",
      "table airport (arrivals references flight[], departures references flight[])\n" +
        "table flight (origin references airport using departures, target references airport)",
    ),
  },
  (link: string, choices: readonly string[], related: readonly Related[], fixes: Wording["fixes"]) => ({
    message: `It is not clear which link is the other side of '${link}'.`,
    hint: `Add ${listOf(choices, "or")}.`,
    related,
    fixes,
  }),
);

export const badPartner = defineDiagnostic(
  {
    code: 72203,
    severity: "error",
    title: "Link cannot be the partner",
    explanation:
      "`using`, or the `.LINK` suffix, names a `references` column of the other table that points back and has no other partner.",
    example: example(
      "table shelf (items references item[])\ntable item (shelf references shelf using things)",
      "table shelf (items references item[])\ntable item (shelf references shelf using items)",
    ),
  },
  (wording: Wording) => wording,
);

export const linksDoNotMirror = defineDiagnostic(
  {
    code: 72204,
    severity: "error",
    title: "Links are not opposites",
    explanation:
      "The second link of a `relationship` starts where the first one ends, and ends where it starts.",
    example: example(
      "table shop ()\ntable item ()\nrelationship stock (shop.items -> item[], item.shop -> item)",
      "table shop ()\ntable item ()\nrelationship stock (shop.items -> item[], item.shop -> shop)",
    ),
  },
  (from: string, to: string, link: string, first: Span) => ({
    message: `This link must lead from '${from}' back to '${to}'.`,
    hint: `Write ${from}.${link} -> ${to}`,
    related: [{ span: first, message: `The first link leads from '${to}' to '${from}'.` }],
  }),
);

export const badKeys = defineDiagnostic(
  {
    code: 72205,
    severity: "error",
    title: "Value link does not join its tables",
    explanation:
      "A value link compares fields of one of its tables with fields of the other, each once. If both sides have a `where`, they must agree.",
    example: example(
      "table shop (code string unique)\ntable item (sold_at string, shop references shop where item.sold_at = item.sold_at)",
      "table shop (code string unique)\ntable item (sold_at string, shop references shop where item.sold_at = shop.code)",
    ),
  },
  (wording: Wording) => wording,
);

export const keyTypesDiffer = defineDiagnostic(
  {
    code: 72206,
    severity: "error",
    title: "Value link between different types",
    explanation: "The two fields of a value link have the same type, and neither is an array.",
    example: example(
      "table shop (id int64 unique)\ntable item (shop_id int32, shop references shop where item.shop_id = shop.id)",
      "table shop (id int64 unique)\ntable item (shop_id int64, shop references shop where item.shop_id = shop.id)",
    ),
  },
  (parent: string, child: string, related: readonly Related[]) => ({
    message: `A value link cannot match ${child} with ${parent}.`,
    hint: "Give both fields the same type, without [].",
    related,
  }),
);

export const keyNotUnique = defineDiagnostic(
  {
    code: 72207,
    severity: "error",
    title: "Value link needs a unique field",
    explanation:
      "A value must lead to one parent, so the parent's field is unique. In a one-to-one, both fields are. " +
      "Several fields need a unique index over them. One that is deferred, has a condition or covers further fields is not enough.",
    example: example(
      "table shop (code string)\ntable item (sold_at string, shop references shop where item.sold_at = shop.code)",
      "table shop (code string unique)\ntable item (sold_at string, shop references shop where item.sold_at = shop.code)",
    ),
  },
  (field: string, reason: string, declared: Span, hintOrTypeEnd: string | Span) => ({
    message: `'${field}' must be unique, because ${reason}.`,
    related: [{ span: declared, message: "The field is declared here." }],
    ...(typeof hintOrTypeEnd === "string"
      ? { hint: hintOrTypeEnd }
      : {
          hint: "Add 'unique' after its type.",
          fixes: [{ title: `Make '${field}' unique`, span: hintOrTypeEnd, text: " unique" }],
        }),
  }),
);
