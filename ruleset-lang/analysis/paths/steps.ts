// Splits a chain of names into the steps of a path, and the ordinary property access that follows them.

import type { Link, Table } from "../../schema/schema.js";
import { misplacedTag, unknownMember, unknownName } from "../../diagnostics/ruleset/names.js";
import { fieldAsStep } from "../../diagnostics/ruleset/paths.js";
import type { Range } from "../../syntax/tree.js";
import { type Part, rangeOfChain } from "./chain.js";
import { type Meaning, tableCalled } from "../names/names.js";
import { isBeforeQuestionDot, linkMethodOf, shorthandOf, writeOf } from "../names/nodes.js";
import { isLink, type Member, type Tag, targetOf } from "../model/result.js";
import type { Scope } from "../names/scope.js";

export interface Step {
  readonly table: Table;
  /** The link that was written. Without one, the table is reached by the shortest route. */
  readonly link?: Link;
  /** The index of its part. */
  readonly at: number;
  readonly tags: Tag[];
  /** Whether `?.` follows it. */
  isOptional?: boolean;
}

/** A path as it was written, before any route is chosen. */
export interface WrittenPath {
  readonly parts: readonly Part[];
  /** The tag that it starts at, whose table is that of the first step. */
  readonly tag?: Tag;
  readonly isScan: boolean;
  /** The first step is where it starts. For a bare field or link, that is its owner. */
  readonly steps: readonly Step[];
  /** Whether it starts with a field or link, leaving out the owner. */
  readonly isBare: boolean;
  /** How many of the parts are steps. */
  readonly length: number;
}

export function isJustATag({ tag, steps }: WrittenPath): boolean {
  return tag !== undefined && steps.length === 1;
}

/** A path with the field that it ends in. */
export function rangeOfPath({ parts, length }: WrittenPath): Range {
  return rangeOfChain(parts, Math.min(length, parts.length - 1));
}

export type Start = Extract<Meaning, { kind: "tag" | "table" | "member" }>;

/**
 * @param tags what each part's tag has been defined as
 * @param isWhole whether the chain is a whole `for` head or argument of an aggregate, which may end in a link
 */
export function readSteps(
  parts: readonly Part[],
  start: Start,
  tags: ReadonlyMap<Part, Tag>,
  isWhole: boolean,
  scope: Scope,
): WrittenPath | undefined {
  const { file } = scope.rule;
  const table = start.kind === "tag" ? start.tag.table : start.table;
  if (!table) return undefined;
  const isBare = start.kind === "member";
  const steps: Step[] = [{ table, at: 0, tags: [] }];
  const finishStep = (part: Part): void => {
    steps.at(-1)!.isOptional = isBeforeQuestionDot(part.node);
    const tag = tags.get(part);
    if (!tag) return;
    tag.table = steps.at(-1)!.table;
    steps.at(-1)!.tags.push(tag);
  };
  if (!isBare) {
    file.refer(parts[0].name, start, shorthandOf(parts[0].node) !== undefined);
    finishStep(parts[0]);
  }

  const lastArrow = parts.findLastIndex(({ prefix }) => prefix?.arrow);
  let length = isBare ? 0 : 1;
  const endsInLinks = (): boolean => {
    const rest = parts.slice(length);
    const links = linksNamed(rest, steps.at(-1)!.table, scope);
    if (!links) return false;
    const firstOptional = parts.findIndex(({ node }) => isBeforeQuestionDot(node));
    if (firstOptional < 0 || scope.frame.kind === "for") return true;
    // `count(cart?.lines)` takes steps. In `collect(line.part?.maker)` the `?.` is TypeScript's, and so is the rest.
    const followsPath = firstOptional <= Math.max(lastArrow, 0) && (start.kind !== "tag" || lastArrow > 0);
    return followsPath && links.some(({ many }) => many);
  };
  for (; length < parts.length; length++) {
    const part = parts[length];
    const isStep =
      length <= lastArrow ||
      (isWhole && endsInLinks()) ||
      (isBare && length === 0 && (isBareStep(start, part) || (tags.has(part) && isLink(start.member))));
    if (!isStep) break;
    const step = readStep(parts, length, steps.at(-1)!, scope);
    if (!step) return undefined;
    if (step !== steps.at(-1)) steps.push(step);
    finishStep(part);
  }

  const misplaced = length === 0 || start.kind === "tag" ? parts[0].prefix?.tag : undefined;
  if (misplaced) file.report(misplacedTag, misplaced, misplaced.text, parts[0].name.text);
  const tag = start.kind === "tag" ? start.tag : undefined;
  return { parts, tag, isScan: parts[0].prefix?.scan === true, steps, isBare, length };
}

/** A bare to-one link is a step, unless it is the link itself that is changed. */
function isBareStep({ member }: Member, { node }: Part): boolean {
  return isLink(member) && !member.many && !writeOf(node) && !linkMethodOf(node);
}

/** The links that the parts name one after the other, if they all do. */
function linksNamed(parts: readonly Part[], table: Table, { rule }: Scope): Link[] | undefined {
  const links: Link[] = [];
  for (const { name } of parts) {
    const member = rule.file.vocabulary.member(links.at(-1)?.to ?? table, name.text);
    if (!member || !isLink(member)) return undefined;
    links.push(member);
  }
  return links;
}

/** The step that a part takes from `last`. That is `last` again for the `shelf` of `shop.shelves->shelf`. */
function readStep(parts: readonly Part[], at: number, last: Step, scope: Scope): Step | undefined {
  const { file } = scope.rule;
  const { vocabulary, report } = file;
  const { name, prefix, node } = parts[at];
  const { table } = last;
  const member = vocabulary.member(table, name.text);
  if (
    prefix?.arrow &&
    last.link &&
    last.at === at - 1 &&
    name.text === table.name &&
    name.text !== last.link.name
  ) {
    file.refer(name, { kind: "table", table });
    return last;
  }
  if (member && isLink(member)) {
    file.refer(name, targetOf({ table, member }), shorthandOf(node) !== undefined);
    return { table: member.to, link: member, at, tags: [] };
  }
  if (prefix?.arrow && vocabulary.isTable(name.text)) {
    const next = tableCalled(name, table, scope);
    if (next) file.refer(name, { kind: "table", table: next });
    return next && (next === table && last.link ? last : { table: next, at, tags: [] });
  }

  const links = vocabulary
    .membersOf(table)
    .filter(isLink)
    .map(({ name }) => name);
  if (member) {
    const written = { start: prefix?.arrow ? prefix.start : name.start, end: name.end };
    report(fieldAsStep, written, table.name, name.text, prefix?.arrow === true);
  } else if (!prefix?.arrow) {
    report(unknownMember, name, name.text, table, links);
  } else if (name.text !== "") {
    const wanted = `table, or link of '${table.name}',`;
    report(unknownName, name, name.text, wanted, [...links, ...vocabulary.names("tables")]);
  }
  return undefined;
}
