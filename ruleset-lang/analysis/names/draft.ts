import type ts from "typescript";
import type { Field, Link, Table } from "../../schema/schema.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Span } from "../../text/source.js";
import { Clauses } from "../../syntax/clauses.js";
import type { FileSyntax, Name, Prefix, Range, Report, RuleEvent, RuleSyntax } from "../../syntax/tree.js";
import type { Aggregate, Construct, FieldUse, Row } from "../model/plan.js";
import { isLink, type PathInfo, type Reference, type Tag, type Target } from "../model/result.js";
import type { Vocabulary } from "../model/vocabulary.js";

/** What the analysis of all of a file's rules shares. */
export class FileDraft {
  readonly references: Reference[] = [];
  /** The declarations that have been warned about. */
  readonly hiding = new Set<ts.Identifier>();
  /** The prefixes that no path has taken up so far, by the start of their name. */
  readonly strayPrefixes: Map<number, Prefix>;
  readonly clauses: Clauses;

  constructor(
    readonly name: string,
    readonly text: string,
    readonly syntax: FileSyntax,
    readonly vocabulary: Vocabulary,
    readonly report: Report,
    /** What has been reported so far. */
    readonly diagnostics: readonly Diagnostic[],
  ) {
    this.clauses = new Clauses(syntax.dialect);
    this.strayPrefixes = new Map(syntax.dialect.prefixes);
  }

  nameOf(node: ts.MemberName | ts.StringLiteralLike): Name {
    return { text: node.text, start: node.getStart(this.syntax.tree), end: node.end };
  }

  /** The `->`, `@`, `/` or tag before a name. */
  prefixOf({ start }: Range): Prefix | undefined {
    return this.syntax.dialect.prefixes.get(start);
  }

  /** Where a node starts, with what was masked before it. */
  startOf(node: ts.Node): number {
    const start = node.getStart(this.syntax.tree);
    return this.syntax.dialect.prefixes.get(start)?.start ?? start;
  }

  rangeOf(node: ts.Node): Range {
    return { start: this.startOf(node), end: node.end };
  }

  /** A statement with the `else` and `nomatch` that the tree holds apart from it. */
  extentOf(node: ts.Statement): Range {
    return { start: this.startOf(node), end: this.clauses.endOf(node) };
  }

  spanOf({ start, end }: Range): Span {
    return { file: this.name, start, end };
  }

  textOf({ start, end }: Range): string {
    return this.text.slice(start, end);
  }

  refer({ start, end }: Range, target: Target, isShorthand = false): void {
    this.references.push(isShorthand ? { start, end, ...target, isShorthand } : { start, end, ...target });
  }
}

/** A rule's plan while it is being made. */
export class RuleDraft {
  anchor: Row | undefined;
  /** What the header lists or `@` marks. Without this, every field fires the rule. */
  triggers: Set<Field | Link> | undefined;
  usesContext = false;
  readonly constructs: Construct[] = [];
  readonly paths: PathInfo[] = [];
  readonly tags: Tag[] = [];
  readonly declared = new Set<string>();
  readonly reads = new Map<Field | Link, Table>();
  readonly writes = new Map<Field | Link, Table>();
  readonly inserts = new Set<Table>();
  readonly removes = new Set<Table>();
  readonly tables = new Set<Table>();
  /** Names that are nothing of the file's or the schema's. */
  readonly globals: ts.Identifier[] = [];
  /** The expressions that are a row, a row's field, or an aggregate. */
  readonly rowNodes = new Map<ts.Node, Row>();
  readonly fieldNodes = new Map<ts.Node, FieldUse>();
  readonly aggregateNodes = new Map<ts.Node, Aggregate>();
  /** The expressions that are the field or link after a path's steps. */
  readonly memberNodes = new Map<ts.Node, Field | Link>();

  /** @param owners the tables whose fields and links a bare name can be, if not all */
  constructor(
    readonly file: FileDraft,
    readonly syntax: RuleSyntax,
    readonly owners: ReadonlySet<Table> | undefined,
  ) {}

  get event(): RuleEvent {
    return this.syntax.header?.event ?? "on_change";
  }

  anchorAt(table: Table): void {
    this.anchor = { table, name: table.name, isScan: false, isUsed: false };
    this.tables.add(table);
  }

  /** The way back over a one-way link has no name, so it counts as the link. */
  read(table: Table, member: Field | Link): void {
    if (isLink(member) && member.hidden) this.reads.set(member.inverse, member.to);
    else this.reads.set(member, table);
  }

  /** Changing a link changes both of its ends. */
  write(table: Table, member: Field | Link): void {
    if (!isLink(member)) this.writes.set(member, table);
    else for (const end of [member, member.inverse]) if (!end.hidden) this.writes.set(end, end.from);
  }
}
