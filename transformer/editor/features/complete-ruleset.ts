import type { CompletionItem } from "@volar/language-service";
import { AGGREGATES, ROW_AGGREGATES } from "../../../ruleset-lang/analysis/model/plan.js";
import {
  type Analysis,
  isLink,
  type Reference,
  type RulePlan,
} from "../../../ruleset-lang/analysis/model/result.js";
import { spell } from "../../../ruleset-lang/analysis/model/routes.js";
import type { Vocabulary } from "../../../ruleset-lang/analysis/model/vocabulary.js";
import { INSERTING_METHODS, ROW_MEMBERS } from "../../../ruleset-lang/schema/members.js";
import type { Table } from "../../../ruleset-lang/schema/schema.js";
import type { Token } from "../../../ruleset-lang/syntax/token.js";
import { nextLoopWords } from "../../../ruleset-lang/syntax/loop-clauses.js";
import { tokenize } from "../../../ruleset-lang/syntax/tokenize.js";
import { isForm } from "../../../ruleset-lang/syntax/tree.js";
import type { DialectCode } from "../core/dialect-code.js";
import { completeHeader } from "./complete-header.js";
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
  const rule = ruleset.rules.findLast(({ syntax }) => syntax.start <= offset);
  const isInBody = rule !== undefined && isWithinBody(rule, code.text, offset);
  const from = isInBody
    ? rule.syntax.body.start
    : (ruleset.rules.findLast(({ syntax }) => syntax.end <= offset)?.syntax.end ?? ruleset.syntax.start);
  const word = wordAt(code.text, from, offset, analysis.vocabulary);
  if (!word) return undefined;
  if (!isInBody) return { items: distinct(completeHeader(word, analysis.vocabulary)) };
  return inBody(word, from, analysis, rule, ruleset.tables);
}

/** Whether TypeScript can stand at `offset` in a rule that starts before it. */
function isWithinBody({ event, syntax }: RulePlan, text: string, offset: number): boolean {
  const { header, body, unclosed } = syntax;
  if (!isForm(event))
    return offset > body.start && (offset < body.end || (unclosed > 0 && offset === body.end));
  if (offset < body.end) return offset >= header!.end;
  // A form that is being typed goes on to the end of its line, and after an operator onto the next line too.
  const [last, gap] = [text[body.end - 1], text.slice(body.end, offset)];
  if (unclosed === 0 && (last === ";" || last === "}")) return false;
  return (/[\w$)\]"'`]/.test(last) ? /^[ \t]*$/ : /^\s*$/).test(gap);
}

/** The token that is being typed, counted from `from`. There is none in a comment or a string. */
function wordAt(text: string, from: number, offset: number, vocabulary: Vocabulary): Token | undefined {
  const typed = `${text.slice(from, offset)}_`;
  let token = tokenize(typed, (name) => vocabulary.isTable(name));
  while (!token.next.isEnd) token = token.next;
  return token.isName && token.end === typed.length ? token : undefined;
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
