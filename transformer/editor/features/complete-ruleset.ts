import type { CompletionItem } from "@volar/language-service";
import { AGGREGATES, ROW_AGGREGATES } from "../../../ruleset-lang/analysis/model/plan.js";
import {
  type Analysis,
  isLink,
  type Reference,
  ruleAt,
  type RulePlan,
} from "../../../ruleset-lang/analysis/model/result.js";
import { spell } from "../../../ruleset-lang/analysis/model/routes.js";
import { isNumeric } from "../../../ruleset-lang/analysis/names/triggers.js";
import type { Vocabulary } from "../../../ruleset-lang/analysis/model/vocabulary.js";
import { INSERTING_METHODS, ROW_MEMBERS } from "../../../ruleset-lang/schema/members.js";
import type { Field, Link, Table } from "../../../ruleset-lang/schema/schema.js";
import { nextLoopWords } from "../../../ruleset-lang/syntax/loop-clauses.js";
import { startsRuleset, type Token } from "../../../ruleset-lang/syntax/token.js";
import { tokenize } from "../../../ruleset-lang/syntax/tokenize.js";
import { EVENTS } from "../../../ruleset-lang/syntax/tree.js";
import type { DialectCode } from "../core/dialect-code.js";
import { type Completions, distinct, item, keywordItems, memberItem, tableItem } from "./completion-items.js";

/** The dialect's names that fit at an offset. `undefined` leaves the place to TypeScript. */
export function completeRuleset(code: DialectCode, offset: number): Completions | undefined {
  const analysis = code.analysis!;
  const ruleset = analysis.rulesets.findLast(({ syntax }) => syntax.start < offset);
  if (
    !ruleset ||
    (ruleset.syntax.closed && offset >= ruleset.syntax.end && ruleset.syntax.bodyStart <= offset)
  )
    return undefined;
  const rule = ruleAt(analysis, offset);
  const body = rule?.syntax.body;
  const isInBody =
    body !== undefined && offset > body.start && (offset < body.end || rule!.syntax.unclosed > 0);
  const from = isInBody
    ? body.start
    : (ruleset.rules.findLast(({ syntax }) => syntax.end <= offset)?.syntax.end ?? ruleset.syntax.start);
  const word = wordAt(code.text, from, offset, analysis.vocabulary);
  if (!word) return undefined;
  if (!isInBody) return { items: distinct(inOutline(word, analysis.vocabulary)) };
  return inBody(word, from, analysis, rule!, ruleset.tables);
}

/** The token that is being typed, counted from `from`. There is none in a comment or a string. */
function wordAt(text: string, from: number, offset: number, vocabulary: Vocabulary): Token | undefined {
  const typed = `${text.slice(from, offset)}_`;
  let token = tokenize(typed, (name) => vocabulary.isTable(name));
  while (!token.next.isEnd) token = token.next;
  return token.isName && token.end === typed.length ? token : undefined;
}

function inOutline({ previous, inside }: Token, vocabulary: Vocabulary): CompletionItem[] {
  const tables = vocabulary.tables.map((table) => tableItem(table));
  if (inside?.text !== "(") {
    const isAttribute = !inside && (previous.text === "," || startsRuleset(previous.previous.previous));
    return startsRuleset(previous) ? [] : keywordItems(isAttribute ? ["tables", "serial_group"] : EVENTS);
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

function inBody(
  word: Token,
  from: number,
  { vocabulary, references }: Analysis,
  rule: RulePlan,
  owners: ReadonlySet<Table> | undefined,
): Completions | undefined {
  const { previous, inside } = word;
  const referenceOf = (token: Token): Reference | undefined =>
    references.findLast(({ end }) => end === from + token.end);
  const tables = (): CompletionItem[] => vocabulary.tables.map((table) => tableItem(table));

  if (word.isProperty) {
    const left = referenceOf(previous.previous);
    const table = left && rowTableOf(left);
    if (previous.text === "->") return { items: table ? distinct(stepsFrom(table, vocabulary)) : [] };
    // After a field or a container, TypeScript completes from the type.
    if (!table || (left.kind === "link" && left.link.many)) return undefined;
    const members = vocabulary.membersOf(table).map((member) => memberItem(table, member));
    const methods = [
      ...ROW_MEMBERS,
      ...(left.kind === "table" && !previous.previous.isProperty ? INSERTING_METHODS : []),
    ];
    return { items: distinct([...members, ...methods.map((name) => item(name, "method"))]) };
  }
  if (previous.text === "/" && !previous.previous.endsOperand) return { items: distinct(tables()) };

  const loopWords = nextLoopWords(word);
  if (loopWords) return { items: keywordItems(loopWords) };

  const call = inside?.text === "{" ? inside.previous : inside;
  const inserted =
    call?.text === "(" &&
    /^(?:insert|upsert)$/.test(call.previous.text) &&
    referenceOf(call.previous.previous.previous);
  const takesKeys = call !== inside || call?.previous.text === "insert";
  if (takesKeys && inserted && inserted.kind === "table" && (previous === inside || previous.text === ",")) {
    const members = vocabulary.membersOf(inserted.table).filter((member) => !isLink(member) || !member.many);
    return { items: members.map((member) => memberItem(inserted.table, member)) };
  }

  const offset = from + word.start;
  const tags = rule.tags
    .filter(({ reach, name }) => reach.start <= offset && offset <= reach.end && name.start !== offset)
    .map(({ name, table }) => item(name.text, "tag", table && `${name.text}:${table.name}`, table?.doc));
  const names = [...tags, ...tables(), ...bareMembers(rule, offset, vocabulary, owners)];
  if (previous.text === "@") return { items: distinct(names) };
  const words = keywordItems([
    ...AGGREGATES,
    ...ROW_AGGREGATES,
    "now",
    "rule_context",
    "after_commit",
    "nomatch",
  ]);
  return {
    items: distinct([...names, ...words]).filter(({ label }) => !rule.declares(label)),
    allowsTypeScript: true,
  };
}

function rowTableOf(reference: Reference): Table | undefined {
  if (reference.kind === "field") return undefined;
  return reference.kind === "table"
    ? reference.table
    : reference.kind === "link"
      ? reference.link.to
      : reference.tag.table;
}

/** The table's links, and the tables that one shortest route leads to. */
function stepsFrom(from: Table, vocabulary: Vocabulary): CompletionItem[] {
  const links = vocabulary
    .membersOf(from)
    .filter(isLink)
    .map((link) => memberItem(from, link));
  const tables = vocabulary.tables.flatMap((to) => {
    const routes = vocabulary.routes.between(from, to);
    return routes.length === 1 ? tableItem(to, from.name + spell(routes[0])) : [];
  });
  return [...links, ...tables];
}

/** The fields and links whose bare name is not ambiguous here. */
function bareMembers(
  rule: RulePlan,
  offset: number,
  vocabulary: Vocabulary,
  among: ReadonlySet<Table> | undefined,
): CompletionItem[] {
  const heads = rule.constructs?.flatMap((each) =>
    each.kind === "repeat" && each.head.end < offset && offset <= each.end ? each.head : [],
  );
  const ends = rule.paths.filter(({ start }) =>
    heads?.some((head) => head.start <= start && start < head.end),
  );
  const near = new Set([rule.anchor?.table, ...ends.map(({ row }) => row.table)]);
  return vocabulary.names("fields", "links").flatMap((name) => {
    const all = vocabulary.owners(name, among);
    const owners = all.length > 1 ? all.filter(({ table }) => near.has(table)) : all;
    return owners.length === 1 ? memberItem(owners[0].table, owners[0].member) : [];
  });
}
