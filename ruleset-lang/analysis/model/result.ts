// What analysis finds. The editor and the graph read it as it is, and code generation prints it.

import type { Field, Link, Schema, Table } from "../../schema/schema.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { LineMap } from "../../text/lines.js";
import type { FileSyntax, Name, Range, RuleEvent, RuleSyntax, RulesetSyntax } from "../../syntax/tree.js";
import type { FormPlan } from "./form.js";
import type { Construct, Row } from "./plan.js";
import type { Vocabulary } from "./vocabulary.js";

export interface Analysis {
  readonly file: string;
  readonly text: string;
  readonly lines: LineMap;
  /** Absent if the file is past a limit, and was not read. */
  readonly syntax?: FileSyntax;
  readonly imports: readonly SchemaImport[];
  /** The `.ddl` files that the result depends on, whether or not they were found. */
  readonly dependencies: readonly string[];
  readonly vocabulary: Vocabulary;
  readonly rulesets: readonly RulesetPlan[];
  /** In the order of the text, as are the diagnostics. */
  readonly references: readonly Reference[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface SchemaImport {
  readonly specifier: string;
  readonly schema: Schema;
}

export interface RulesetPlan {
  readonly syntax: RulesetSyntax;
  readonly name: string;
  /** What `tables(...)` lists. */
  readonly tables?: ReadonlySet<Table>;
  readonly rules: readonly RulePlan[];
}

/** A field or link, with the table that has it. */
export interface Member {
  readonly table: Table;
  readonly member: Field | Link;
}

export interface RulePlan {
  readonly syntax: RuleSyntax;
  readonly name: string;
  /** Counted from 1. */
  readonly line: number;
  readonly event: RuleEvent;
  /** Absent if a mistake hides it. */
  readonly anchor?: Row;
  /** The anchor's fields and links that fire the rule. Without this, every field does. */
  readonly triggers?: readonly (Field | Link)[];
  readonly usesContext: boolean;
  /** For a `derive`, `check` or `when` that could be read. */
  readonly form?: FormPlan | undefined;
  /** Whether the file declares a value of this name, round the rule or anywhere within it. */
  declares(name: string): boolean;
  /** What the body's paths may do. What it does through variables and functions is not known. */
  readonly reads: readonly Member[];
  readonly writes: readonly Member[];
  readonly inserts: readonly Table[];
  readonly removes: readonly Table[];
  /** Every table that the rule touches. */
  readonly tables: ReadonlySet<Table>;
  readonly paths: readonly PathInfo[];
  readonly tags: readonly Tag[];
  /** Where the names start that are neither the file's nor a schema's. */
  readonly globals: readonly number[];
  /** Outer ones first. Absent if the body is too broken to be read. */
  readonly constructs?: readonly Construct[];
}

export interface Tag {
  /** Where it is defined. */
  readonly name: Name;
  /** Where it can be used. */
  readonly reach: Range;
  /** Both are absent if its path is wrong. */
  table?: Table;
  row?: Row;
}

export type Target =
  | { readonly kind: "table"; readonly table: Table }
  | { readonly kind: "field"; readonly table: Table; readonly field: Field }
  | { readonly kind: "link"; readonly table: Table; readonly link: Link }
  | { readonly kind: "tag"; readonly tag: Tag };

/** A name in the file, and what it stands for. */
export type Reference = Range &
  Target & {
    /** It is the key and the value of `{ price }`, so a rename must write one of them out. */
    readonly isShorthand?: boolean;
  };

/** How a path reaches its row. */
export interface PathInfo extends Range {
  readonly row: Row;
  /** Every step from the anchor, a tag or a scan, as a path: `shop.shelves->shelf.items->item`. */
  readonly route: string;
  /** Whether the route has steps that the text leaves out. */
  readonly isImplicit: boolean;
  /** Whether it means an enclosing head's row because it repeats that head's steps. */
  readonly repeatsHead: boolean;
  /** Whether it opens a to-many loop, is within one that another path opened, or has one row at most. */
  readonly loop: "opens" | "shares" | "none";
}

export function ruleAt({ rulesets }: Analysis, offset: number): RulePlan | undefined {
  return rulesets
    .flatMap(({ rules }) => rules)
    .findLast(({ syntax }) => syntax.start <= offset && offset <= syntax.end);
}

export function isLink(member: Field | Link): member is Link {
  return "inverse" in member;
}

export function targetOf({ table, member }: Member): Target {
  return isLink(member) ? { kind: "link", table, link: member } : { kind: "field", table, field: member };
}
