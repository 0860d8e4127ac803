import { badLinkOption } from "../../diagnostics/schema/constraints.js";
import type { Link } from "../../schema/schema.js";
import type { Span } from "../../text/source.js";
import type { LinkOptions } from "../syntax/tree.js";
import type { Catalog, Mutable } from "./catalog.js";

/** Gives a link those of the declared options that it can have, and reports the others. */
export function addLinkOptions(
  catalog: Catalog,
  link: Mutable<Link>,
  { required, onDelete }: LinkOptions,
): void {
  const { from, to, name, many, inverse } = link;
  const refuse = (span: Span, option: string, reason: string, hint: string): void =>
    catalog.report(badLinkOption(span, `${from.name}.${name}`, option, reason, hint));

  if (required && many) {
    const hint = `To ask for at least one row, write in a ruleset: check(${from.name}, ${from.name}.${name}.size > 0);`;
    refuse(required, "required", "it leads to many rows", hint);
  } else if (required && from.singleton) {
    refuse(required, "required", "the row of a singleton table starts with empty links", "Leave it out.");
  } else if (required) {
    link.required = true;
  }

  if (!onDelete) return;
  const { action, span } = onDelete;
  const option = `on delete ${action}`;
  if (many) {
    const back = inverse.hidden
      ? `a link from '${to.name}' back to '${from.name}'`
      : `'${to.name}.${inverse.name}'`;
    const hint = inverse.many ? "Leave it out: removing a row only disconnects it." : `Write it on ${back}.`;
    refuse(span, option, "it leads to many rows", hint);
  } else if (action === "set null" && link.required) {
    refuse(span, option, "it is required", "Write 'on delete cascade', or leave 'required' out.");
  } else if (action === "cascade" && from.singleton) {
    refuse(span, option, "the row of a singleton table is never removed", "Write 'on delete set null'.");
  } else {
    link.onDelete = action;
  }
}
