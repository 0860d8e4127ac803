import { tagTaken } from "../../diagnostics/ruleset/names.js";
import { tagInCondition } from "../../diagnostics/ruleset/statements.js";
import type { Name } from "../../syntax/tree.js";
import type { Tag } from "../model/result.js";
import type { Scope } from "./scope.js";

/** Defines a tag in the scope's frame. Its row is filled in once its path has been followed. */
export function defineTag(name: Name, { rule, frame, names }: Scope): Tag {
  const { file } = rule;
  const { text } = name;
  const [table] = file.vocabulary.tablesCalled(text);
  const [other, variable] = [frame.findTag(text), names.find(text)];
  if (table) file.report(tagTaken, name, text, "table", table.span);
  else if (other) file.report(tagTaken, name, text, "tag", file.spanOf(other.name));
  else if (variable) file.report(tagTaken, name, text, "variable", file.spanOf(file.nameOf(variable)));
  else if (frame.kind === "condition") file.report(tagInCondition, name, text);

  const tag: Tag = { name, reach: frame.reach };
  if (!table && !frame.tags.has(text)) frame.tags.set(text, tag);
  rule.tags.push(tag);
  file.refer(name, { kind: "tag", tag });
  return tag;
}
