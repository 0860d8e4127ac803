import type { CompletionItem } from "@volar/language-service";
import { isLink } from "../../../ruleset-lang/analysis/model/result.js";
import type { Vocabulary } from "../../../ruleset-lang/analysis/model/vocabulary.js";
import { isNumeric } from "../../../ruleset-lang/analysis/names/triggers.js";
import type { Field, Link, Table } from "../../../ruleset-lang/schema/schema.js";
import { startsRuleset, type Token } from "../../../ruleset-lang/syntax/token.js";
import { EVENTS, FORMS } from "../../../ruleset-lang/syntax/tree.js";
import { keywordItems, memberItem, tableItem } from "./completion-items.js";

const MEMBER_WORDS = [...EVENTS, ...FORMS, "before_commit"];

/** What fits between the bodies of a ruleset: its attributes, the words that start a member, and their headers. */
export function completeHeader({ previous, inside }: Token, vocabulary: Vocabulary): CompletionItem[] {
  const tables = vocabulary.tables.map((table) => tableItem(table));
  const derived = (table: Table): Field[] => table.fields.filter((field) => field.derived);
  if (previous.text === "derive")
    return vocabulary.tables.filter((table) => derived(table).length > 0).map((table) => tableItem(table));
  if (inside?.text !== "(") {
    if (previous.text === ".") {
      const owners = vocabulary.tablesCalled(previous.previous.text);
      return owners.flatMap((table) => derived(table).map((field) => memberItem(table, field)));
    }
    if (previous.text === "before_commit") return keywordItems(EVENTS.filter((event) => event !== "on_time"));
    const isAttribute = !inside && (previous.text === "," || startsRuleset(previous.previous.previous));
    return startsRuleset(previous)
      ? []
      : keywordItems(isAttribute ? ["tables", "serial_group"] : MEMBER_WORDS);
  }
  const event = inside.previous.text;
  if (event === "serial_group") return [];
  if (!["on_update", "on_change", "on_time"].includes(event)) return previous.text === "." ? [] : tables;
  const fits = (member: Field | Link): boolean =>
    event !== "on_time" || (!isLink(member) && isNumeric(member));
  const membersOf = (table: Table): CompletionItem[] =>
    vocabulary
      .membersOf(table)
      .filter(fits)
      .map((m) => memberItem(table, m));
  if (previous.text === ".") return vocabulary.tablesCalled(previous.previous.text).flatMap(membersOf);
  if (previous.text === ":") return tables;
  const sole = vocabulary.tables
    .flatMap(membersOf)
    .filter(({ label }) => vocabulary.owners(label, undefined).length === 1);
  return [...tables, ...sole];
}
