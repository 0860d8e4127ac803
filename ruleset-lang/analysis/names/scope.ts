import type ts from "typescript";
import { hidesSchemaName } from "../../diagnostics/ruleset/names.js";
import type { Range } from "../../syntax/tree.js";
import { Declarations } from "./declarations.js";
import type { RuleDraft } from "./draft.js";
import type { Exits, Row } from "../model/plan.js";
import { isLink, type Tag } from "../model/result.js";

/** Where one of a head's paths ends. */
export interface PathEnd {
  readonly row: Row;
  /** The row of the path's first step, and those of the steps that are written after it. */
  readonly first: Row;
  readonly steps: readonly Row[];
  readonly isTagged: boolean;
  readonly at: Range;
}

/** The rows and tags of one statement, value or aggregate. */
export class Frame {
  /** The rows that it opens, outermost first. */
  readonly rows: Row[] = [];
  /** The untagged rows in front of `?.`. They get no variable, but other paths can share the way to them. */
  readonly optionalRows: Row[] = [];
  /** The rows, its own or not, whose table one of its paths names. */
  readonly named = new Set<Row>();
  readonly tags = new Map<string, Tag>();
  /** Where its paths end. It is set only for a head, once all of the head has been planned. */
  ends: readonly PathEnd[] = [];
  /** For an aggregate: whether its argument is an array or a container, whose elements it ranges over. */
  rangesOverElements = false;
  private chain: readonly Frame[] | undefined;

  /**
   * @param reach where its tags can be used
   * @param continuesStatement whether it is in the same statement as `outer`, and so shares its scans
   */
  constructor(
    readonly kind: "statement" | "for" | "value" | "condition" | "aggregate",
    readonly reach: Range,
    readonly outer?: Frame,
    readonly continuesStatement = false,
  ) {}

  /** This frame and those round it, innermost first. */
  outward(): readonly Frame[] {
    return (this.chain ??= [this, ...(this.outer?.outward() ?? [])]);
  }

  findTag(name: string): Tag | undefined {
    return this.tags.get(name) ?? this.outer?.findTag(name);
  }
}

/** A label with its colon. */
export interface Label extends Range {
  readonly name: string;
  isBroken: boolean;
  isContinued: boolean;
}

/** A statement that a jump can leave or continue. */
export interface JumpTarget {
  /** `loop` is TypeScript's, `for` and `if` go over rows, and a `block` is left only by its label. */
  readonly kind: "loop" | "for" | "if" | "switch" | "block";
  readonly labels: readonly Label[];
  /** How many to-many loops its head opens. */
  readonly loops?: number;
  readonly exits?: Exits;
  readonly outer?: JumpTarget;
}

/** What is known at one place in a rule. */
export interface Scope {
  readonly rule: RuleDraft;
  readonly frame: Frame;
  readonly names: Declarations;
  readonly jumps: JumpTarget | undefined;
  readonly inFunction: boolean;
  /** How many statements and functions are round this place. */
  readonly depth: number;
}

/** A changed copy of a scope. One is made for each statement, and V8 takes many times as long to spread an object. */
export function within(
  scope: Scope,
  frame: Frame,
  names = scope.names,
  jumps = scope.jumps,
  depth = scope.depth,
): Scope {
  return { rule: scope.rule, frame, names, jumps, inFunction: scope.inFunction, depth };
}

/** The scope within a statement, value or aggregate. Frames with nothing in them are left out of the chain. */
export function withFrame(
  scope: Scope,
  kind: Frame["kind"],
  reach: Range,
  continuesStatement = false,
): Scope {
  let outer = scope.frame;
  while (outer.outer && outer.named.size === 0 && outer.tags.size === 0) {
    continuesStatement &&= outer.continuesStatement;
    outer = outer.outer;
  }
  return within(scope, new Frame(kind, reach, outer, continuesStatement));
}

/** The scope within a block or function that declares what `declare` adds. */
export function withNames(scope: Scope, declare: (names: Declarations) => void): Scope {
  const names = new Declarations(scope.names);
  declare(names);
  if (names.own.size === 0) return scope;
  for (const [name, declaration] of names.own) {
    scope.rule.declared.add(name);
    warnIfHiding(scope.rule, declaration);
  }
  return within(scope, scope.frame, names);
}

export function warnIfHiding(rule: RuleDraft, declaration: ts.Identifier): void {
  const { vocabulary, hiding, report } = rule.file;
  if (hiding.has(declaration)) return;
  const anchor = rule.anchor?.table;
  const [table] = vocabulary.tablesCalled(declaration.text);
  const member = anchor && vocabulary.member(anchor, declaration.text);
  const hidden = table ?? (member && !isLink(member) ? member : undefined);
  if (!hidden) return;
  hiding.add(declaration);
  report(hidesSchemaName, rule.file.nameOf(declaration), hidden, table ? undefined : anchor);
}
