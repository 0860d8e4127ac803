import ts from "#typescript";
import { tagOutOfReach } from "../../diagnostics/ruleset/names.js";
import { manyInValue } from "../../diagnostics/ruleset/statements.js";
import type { Report } from "../../syntax/tree.js";
import { type Part, rangeOfChain, readChain } from "./chain.js";
import { isCollection } from "./collections.js";
import { describe, endOf } from "./describe.js";
import { type OwnLoop, type ResolvedPath, resolvePath } from "./resolve.js";
import { planPathUse } from "./members.js";
import { shorthandOf, wrapped } from "../names/nodes.js";
import type { Row } from "../model/plan.js";
import { isLink, type Tag } from "../model/result.js";
import { readRoot } from "./roots.js";
import { spell } from "../model/routes.js";
import type { PathEnd, Scope } from "../names/scope.js";
import { findShared, openRows, type SharedPrefix } from "./sharing.js";
import { isJustATag, rangeOfPath, readSteps, type WrittenPath } from "./steps.js";
import { defineTag } from "../names/tags.js";
import { isNumeric } from "../names/triggers.js";

export interface FramePaths {
  readonly ends: readonly PathEnd[];
  /** The chain that is the whole expression, if it is a path or starts at a tag. */
  readonly whole?: WrittenPath;
  /** Whether there is any path, if only a tag, which has no end. */
  readonly hasPath: boolean;
  /** Whether one of the paths is wrong, so that nothing more should be said about what is missing. */
  readonly hasMistake: boolean;
}

const IGNORE_DIAGNOSTICS: Report = () => undefined;

/** Plans the paths that start at `roots`, which are the names in one frame, from left to right. */
export function planPaths(
  roots: readonly ts.Identifier[],
  whole: ts.Node | undefined,
  scope: Scope,
): FramePaths {
  return new PathPlanner(
    roots.map((root) => readChain(root, scope.rule.file)),
    whole,
    scope,
  ).run();
}

type Chain = readonly Part[];

class PathPlanner {
  private readonly tags = new Map<Part, Tag>();
  /** A tag may be used to the left of the path that defines it. That path then goes first. */
  private readonly definers = new Map<Tag, Chain>();
  private readonly paths = new Map<Chain, WrittenPath | undefined>();
  private readonly rows = new Map<WrittenPath, Row | undefined>();
  private readonly ends = new Map<WrittenPath, PathEnd>();
  private hasMistake = false;
  private spellings: Map<WrittenPath, string[]> | undefined;

  constructor(
    readonly chains: readonly Chain[],
    readonly whole: ts.Node | undefined,
    readonly scope: Scope,
  ) {}

  run(): FramePaths {
    const { chains, scope } = this;
    for (const chain of chains) {
      for (const part of chain) {
        const isInPlace = part === chain[0] || (part.prefix?.mark === undefined && !part.prefix?.scan);
        if (isInPlace) scope.rule.file.strayPrefixes.delete(part.name.start);
        if (!part.prefix?.tag) continue;
        const tag = defineTag(part.prefix.tag, scope);
        this.tags.set(part, tag);
        this.definers.set(tag, chain);
      }
    }
    const paths = chains.map((chain) => this.read(chain)).filter((path) => path !== undefined);
    for (const path of paths) this.noteMember(path);
    if (this.whole && scope.frame.kind === "aggregate" && !isCollected(this.whole))
      scope.frame.rangesOverElements = isCollection(this.whole, scope);
    const opened = paths.map((path) => ({ path, row: this.openPath(path)! })).filter(({ row }) => row);
    for (const { path, row } of opened)
      if (path.length > 0) scope.rule.rowNodes.set(path.parts[path.length - 1].node, row);
    for (const { path, row } of opened) planPathUse(path, row, scope);
    return {
      ends: paths.flatMap((path) => this.ends.get(path) ?? []),
      whole: paths.find(({ parts }) => parts.at(-1)!.node === this.whole),
      hasPath: paths.length > 0,
      hasMistake: this.hasMistake,
    };
  }

  private read(chain: Chain): WrittenPath | undefined {
    if (this.paths.has(chain)) return this.paths.get(chain);
    this.paths.set(chain, undefined);
    const start = readRoot(chain, this.scope);
    if (!start) return undefined;
    if (start.kind === "mistake") return this.fail(chain);
    const definer = start.kind === "tag" ? this.definers.get(start.tag) : undefined;
    if (start.kind === "tag" && definer && !this.read(definer) && !this.hasMistake) {
      this.scope.rule.file.report(tagOutOfReach, chain[0].name, start.tag.name.text, start.tag.name);
    }
    const path = readSteps(chain, start, this.tags, chain.at(-1)!.node === this.whole, this.scope);
    this.paths.set(chain, path);
    return path ?? this.fail(chain);
  }

  private openPath(path: WrittenPath): Row | undefined {
    if (this.rows.has(path)) return this.rows.get(path);
    this.rows.set(path, undefined);
    const { scope } = this;
    const definer = path.tag && this.paths.get(this.definers.get(path.tag) ?? []);
    if (definer) this.openPath(definer);
    const ownLoop = this.ownLoopOf(path);
    const resolved = resolvePath(path, ownLoop, scope, scope.rule.file.report);
    const shared = resolved && findShared(resolved, ownLoop !== "never", scope.frame);
    if (!resolved || !shared || !checkSingleRow(path, resolved, shared, scope)) return this.fail(path.parts);
    const row = openRows(resolved, shared, scope);
    this.rows.set(path, row);
    if (isJustATag(path)) return row;
    scope.rule.paths.push(describe(path, resolved, shared, row));
    this.ends.set(path, endOf(path, resolved, row));
    return row;
  }

  private noteMember({ parts, steps, length }: WrittenPath): void {
    const { memberNodes, file } = this.scope.rule;
    const part = parts.at(length);
    const member = part && file.vocabulary.member(steps.at(-1)!.table, part.name.text);
    if (member) memberNodes.set(part.node, member);
  }

  private ownLoopOf(path: WrittenPath): OwnLoop {
    const { kind, rangesOverElements } = this.scope.frame;
    if (kind === "for" && path.parts.at(-1)!.node === this.whole) return "always";
    // The elements are the aggregate's own loop, so under `for (line)`, `max(line.scores)` stays on that line.
    if (kind !== "aggregate" || rangesOverElements) return "never";
    const paths = [...this.paths.values()].filter((other) => other !== undefined);
    if (paths.length === 1) return "always";
    // In `sum(shelf.height * item.price)` the second path goes on from the first, so the first shares its loop.
    this.spellings ??= new Map(paths.map((other) => [other, this.spellSteps(other, "if to-many")]));
    const others = [...new Set([...this.spellings.values()].flat())];
    const ownSpellings = [...this.spellings.get(path)!, ...this.spellSteps(path, "never")];
    const isContinued = ownSpellings.some((spelling) =>
      others.some((other) => other.startsWith(`${spelling} `) && !ownSpellings.includes(other)),
    );
    return isContinued ? "never" : "if to-many";
  }

  /** Every step of a path from the anchor or a scan, as text, if it can be followed yet. */
  private spellSteps(path: WrittenPath, ownLoop: OwnLoop): string[] {
    const resolved = resolvePath(path, ownLoop, this.scope, IGNORE_DIAGNOSTICS);
    if (!resolved) return [];
    const steps = resolved.hops.map(({ link, table }) => (link ? spell([link]) : `/${table.name}`));
    for (let row = resolved.base; row; row = row.step?.from) {
      steps.unshift(row.step ? spell([row.step.link]) : `${row.isScan ? "/" : ""}${row.table.name}`);
    }
    return [steps.join(" ")];
  }

  private fail(chain: Chain): undefined {
    this.hasMistake = true;
    this.scope.rule.constructs.push({
      kind: "mistake",
      ...rangeOfChain(chain),
      shorthand: shorthandOf(chain[0].node),
    });
    return undefined;
  }
}

function isCollected(argument: ts.Node): boolean {
  const call = wrapped(argument).parent;
  return ts.isCallExpression(call) && ts.isIdentifier(call.expression) && call.expression.text === "collect";
}

/** Reports a to-many step in an initialiser or a loop's condition, which can have only one value. */
function checkSingleRow(
  path: WrittenPath,
  { hops }: ResolvedPath,
  shared: SharedPrefix,
  { rule, frame }: Scope,
): boolean {
  const many = hops.slice(shared.hops).find(({ link }) => !link || link.many);
  if (!many || (frame.kind !== "value" && frame.kind !== "condition")) return true;
  const { file } = rule;
  const member = file.vocabulary.member(path.steps.at(-1)!.table, path.parts[path.length]?.name.text ?? "");
  const field = member && !isLink(member) ? member : undefined;
  const at = field ? rangeOfPath(path) : rangeOfChain(path.parts, Math.max(0, path.length - 1));
  const first = !field ? "count" : isNumeric(field) ? "sum" : field.type === "bool" ? "some" : "min";
  file.report(manyInValue, at, file.textOf(at), [first, "collect"], many.link);
  return false;
}
