import type ts from "typescript";
import { tagOutOfReach } from "../../diagnostics/ruleset/names.js";
import { manyInValue } from "../../diagnostics/ruleset/statements.js";
import type { Report } from "../../syntax/tree.js";
import { type Part, rangeOfChain, readChain } from "./chain.js";
import { type ResolvedPath, resolvePath } from "./resolve.js";
import { planPathUse } from "./members.js";
import { shorthandOf } from "../names/nodes.js";
import { isMany, type Row } from "../model/plan.js";
import { isLink, type PathInfo, type Tag } from "../model/result.js";
import { readRoot } from "./roots.js";
import { spell } from "../model/routes.js";
import type { PathEnd, Scope } from "../names/scope.js";
import { findShared, openRows, type SharedPrefix } from "./sharing.js";
import { readSteps, type WrittenPath } from "./steps.js";
import { defineTag } from "../names/tags.js";
import { isNumeric } from "../names/triggers.js";

export interface FramePaths {
  readonly ends: readonly PathEnd[];
  /** The chain that is the whole expression, if it is a path or starts at a tag. */
  readonly whole?: WrittenPath;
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
    const opened = paths.map((path) => ({ path, row: this.openPath(path)! })).filter(({ row }) => row);
    for (const { path, row } of opened)
      if (path.length > 0) scope.rule.rowNodes.set(path.parts[path.length - 1].node, row);
    for (const { path, row } of opened) planPathUse(path, row, scope);
    return {
      ends: opened
        .filter(({ path }) => !isJustATag(path))
        .map(({ path, row }) => ({
          row,
          isTagged: path.steps.at(-1)!.tags.length > 0,
          at: rangeOfPath(path),
        })),
      whole: paths.find(({ parts }) => parts.at(-1)!.node === this.whole),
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
    const opensOwnLoop = this.endsInOwnLoop(path);
    const resolved = resolvePath(path, opensOwnLoop, scope, scope.rule.file.report);
    const shared = resolved && findShared(resolved, opensOwnLoop, scope.frame);
    if (!resolved || !shared || !checkSingleRow(path, resolved, shared, scope)) return this.fail(path.parts);
    const row = openRows(resolved, shared, scope);
    this.rows.set(path, row);
    if (!isJustATag(path)) scope.rule.paths.push(describe(path, resolved, shared, row));
    return row;
  }

  private endsInOwnLoop(path: WrittenPath): boolean {
    const { kind } = this.scope.frame;
    if (kind !== "aggregate") return kind === "for" && path.parts.at(-1)!.node === this.whole;
    const paths = [...this.paths.values()].filter((other) => other !== undefined);
    if (paths.length === 1) return true;
    // In `sum(shelf.height * item.price)` the second path goes on from the first, so the first shares its loop.
    this.spellings ??= new Map(paths.map((other) => [other, this.spellSteps(other, true)]));
    const others = [...new Set([...this.spellings.values()].flat())];
    const ownSpellings = [...this.spellings.get(path)!, ...this.spellSteps(path, false)];
    return !ownSpellings.some((spelling) =>
      others.some((other) => other.startsWith(`${spelling} `) && !ownSpellings.includes(other)),
    );
  }

  /** Every step of a path from the anchor or a scan, as text, if it can be followed yet. */
  private spellSteps(path: WrittenPath, opensOwnLoop: boolean): string[] {
    const resolved = resolvePath(path, opensOwnLoop, this.scope, IGNORE_DIAGNOSTICS);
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

function isJustATag({ tag, steps }: WrittenPath): boolean {
  return tag !== undefined && steps.length === 1;
}

/** A path with the field that it ends in. */
function rangeOfPath({ parts, length }: WrittenPath): { start: number; end: number } {
  return rangeOfChain(parts, Math.min(length, parts.length - 1));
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

function describe(path: WrittenPath, { base, hops }: ResolvedPath, shared: SharedPrefix, row: Row): PathInfo {
  const links = hops.map(({ link }) => link).filter((link) => link !== undefined);
  let isWithinLoop = false;
  for (let at = shared.row; at; at = at.step?.from) isWithinLoop ||= isMany(at);
  const opens = hops.slice(shared.hops).some(({ link }) => !link || link.many);
  const { start, end } = rangeOfPath(path);
  return {
    start,
    end,
    row,
    route: (path.tag?.name.text ?? base?.name ?? `/${hops[0].table.name}`) + spell(links),
    isImplicit:
      path.isBare ||
      links.length > path.steps.filter(({ link }) => link).length ||
      (!path.tag && !path.isScan && isWithinLoop),
    loop: opens ? "opens" : isWithinLoop ? "shares" : "none",
  };
}
