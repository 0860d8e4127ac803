import { defineDiagnostic } from "../diagnostic.js";
import { example } from "./wording.js";

export const badLinkOption = defineDiagnostic(
  {
    code: 72208,
    severity: "error",
    title: "Link cannot have this option",
    explanation:
      "`required` and `on delete` belong on a to-one link, and say what holds for the row that has the link. " +
      "A required link cannot be set to null, and the row of a singleton table is neither inserted nor removed.",
    example: example(
      "table cart (lines references line[] on delete cascade)\ntable line (cart references cart)",
      "table cart (lines references line[])\ntable line (cart references cart on delete cascade)",
    ),
  },
  (link: string, option: string, reason: string, hint: string) => ({
    message: `'${link}' cannot be '${option}', because ${reason}.`,
    hint,
  }),
);

export const nothingToDefer = defineDiagnostic(
  {
    code: 72209,
    severity: "error",
    title: "Deferred field is not unique",
    explanation: "`deferred` says when a field's uniqueness is tested, so it goes with `unique`.",
    example: example("table step (position int32 deferred)", "table step (position int32 unique deferred)"),
  },
  (field: string) => ({
    message: `'${field}' is not unique, so there is no test to defer.`,
    hint: "Write 'unique deferred'.",
  }),
);

export const requiredInSingleton = defineDiagnostic(
  {
    code: 72210,
    severity: "error",
    title: "Required field in a singleton table",
    explanation:
      "The row of a singleton table is made with the database, so no `insert` could give the value.",
    example: example(
      "singleton table settings (currency string required)",
      "singleton table settings (currency string default 'EUR')",
    ),
  },
  (field: string) => ({
    message: `'${field}' cannot be required, because nothing inserts the row of a singleton table.`,
    hint: "Give it a 'default' instead.",
  }),
);
