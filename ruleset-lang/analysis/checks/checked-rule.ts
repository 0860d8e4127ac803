import ts from "#typescript";
import type { Fix } from "../../diagnostics/diagnostic.js";
import type { Field, Link, Table } from "../../schema/schema.js";
import type { Range, Report } from "../../syntax/tree.js";
import type { Aggregate, Condition, PathUse, Repeat, Row, Value } from "../model/plan.js";
import type { Reference } from "../model/result.js";
import type { FileDraft, RuleDraft } from "../names/draft.js";
import { accessOf, callOf, walk } from "../names/nodes.js";

/** A path with its place in the syntax tree. */
export interface Path extends Omit<PathUse, "kind" | "isOptional"> {
  /** The expression that gives its row, or the member that follows the row. */
  readonly node: ts.Expression;
  /** The field or link that follows the row. */
  readonly target: Field | Link | undefined;
}

/** A statement, value, loop condition or aggregate, with the expression whose paths open its rows. */
export interface Head {
  readonly construct: Repeat | Value | Condition | Aggregate;
  readonly expression: ts.Expression;
}

export interface Insert {
  readonly table: Table;
  readonly call: ts.CallExpression;
}

export interface Edit extends Range {
  readonly text: string;
}

/** A rule's finished plan, joined to its syntax tree for the checks to read. */
export class CheckedRule {
  readonly file: FileDraft;
  readonly report: Report;
  readonly anchor: Row;
  /** Every node of the body, in the order of the text. */
  readonly nodes: ts.Node[] = [];
  readonly ifStatements: ts.IfStatement[] = [];
  readonly paths: Path[] = [];
  readonly heads: Head[] = [];
  /** The calls of `table.insert`. */
  readonly inserts: Insert[] = [];
  private readonly nodesByEnd = new Map<number, ts.Node[]>();
  private readonly pathsByNode = new Map<ts.Node, Path>();
  private readonly openers = new Map<Row, Head>();
  private readonly referencesByEnd = new Map<number, Reference>();

  constructor(
    readonly draft: RuleDraft,
    readonly body: ts.Node,
  ) {
    const { file } = draft;
    [this.file, this.report, this.anchor] = [file, file.report, draft.anchor!];
    walk(body, (node) => {
      this.nodes.push(node);
      if (ts.isIfStatement(node)) this.ifStatements.push(node);
      if (!this.nodesByEnd.get(node.end)?.push(node)) this.nodesByEnd.set(node.end, [node]);
      return true;
    });
    // Rules are planned in the order of the text, so this rule's references are the last ones.
    const first = file.references.findLastIndex(({ end }) => end <= body.pos) + 1;
    for (const reference of file.references.slice(first)) this.referencesByEnd.set(reference.end, reference);
    for (const construct of draft.constructs) {
      if (construct.kind === "path") this.addPath(construct);
      else if (construct.kind === "table" && construct.as === "class") this.addInsert(construct);
      else if (construct.kind === "repeat") this.addHead(construct, construct.head);
      else if (construct.kind === "aggregate") this.addHead(construct, construct.argument);
      else if (construct.kind === "value" || construct.kind === "condition")
        this.addHead(construct, construct.expression);
    }
  }

  /** The innermost node that takes up exactly this text. */
  nodeAt({ start, end }: Range): ts.Node | undefined {
    return this.nodesByEnd.get(end)?.findLast((node) => this.file.startOf(node) === start);
  }

  pathAt(node: ts.Node): Path | undefined {
    return this.pathsByNode.get(node);
  }

  /** The paths within a node, in the order of the text. */
  pathsIn(root: ts.Node): Path[] {
    const found: Path[] = [];
    walk(root, (node) => {
      const path = this.pathAt(node);
      if (path) found.push(path);
      return !path;
    });
    return found;
  }

  /** The head that opens a row. The anchor has none. */
  openerOf(row: Row): Head | undefined {
    return this.openers.get(row);
  }

  /** What the name that ends at an offset stands for in the schema. */
  referenceEndingAt(end: number): Reference | undefined {
    return this.referencesByEnd.get(end);
  }

  /** The field or link that an expression reads, as a path or by dots after one. */
  memberAt(node: ts.Node): Field | Link | undefined {
    const isName = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
    const reference = isName && !this.draft.rowNodes.has(node) ? this.referenceEndingAt(node.end) : undefined;
    return reference?.kind === "field"
      ? reference.field
      : reference?.kind === "link"
        ? reference.link
        : undefined;
  }

  /** A node as the user wrote it, with its tags and arrows. */
  textOf(node: ts.Node): string {
    return this.file.textOf(this.file.rangeOf(node));
  }

  /** A name for a fix to declare: `wanted`, with a number if the file or a schema has that word already. */
  unusedName(wanted: string): string {
    const { vocabulary } = this.file;
    // The tree's text lacks the tags of other rules, whose names are free here.
    const words = this.file.syntax.tree.text + this.file.textOf(this.draft.syntax);
    const isUsed = (name: string): boolean =>
      vocabulary.isStep(name) ||
      vocabulary.isField(name) ||
      new RegExp(`\\b${name.replaceAll("$", "\\$")}\\b`).test(words);
    let name = wanted;
    for (let n = 2; isUsed(name); n++) name = `${wanted}${n}`;
    return name;
  }

  /** An edit that puts `text` in the place of a path. In `{ price }` it writes the key out. */
  replacePath({ start, end, shorthand }: Path, text: string): Edit {
    return { start, end, text: shorthand ? `${shorthand}: ${text}` : text };
  }

  /** One quick fix that makes all of the edits, which must not overlap. */
  fix(title: string, ...edits: Edit[]): Fix {
    edits.sort((a, b) => a.start - b.start);
    const text = edits
      .map((edit, i) => edit.text + this.file.text.slice(edit.end, edits[i + 1]?.start ?? edit.end))
      .join("");
    return { title, span: this.file.spanOf({ start: edits[0].start, end: edits.at(-1)!.end }), text };
  }

  private addPath(use: PathUse): void {
    const node = this.nodeAt(use) as ts.Expression | undefined;
    if (!node) return;
    const isMember = use.member && use.view !== "moved";
    const target = isMember ? this.file.vocabulary.member(use.row.table, use.member.text) : undefined;
    // V8 takes many times as long to spread an object as to build one.
    const { start, end, row, stepsEnd, member, view, shorthand } = use;
    const path = { start, end, row, stepsEnd, member, view, shorthand, node, target };
    this.paths.push(path);
    this.pathsByNode.set(node, path);
  }

  private addInsert({ table, ...range }: Range & { table: Table }): void {
    const name = this.nodeAt(range);
    const call = name && callOf(name.parent);
    // `upsert` and `insertMany` may insert nothing.
    if (call && accessOf(name!)?.name.text === "insert") this.inserts.push({ table, call });
  }

  private addHead(construct: Head["construct"], range: Range): void {
    const node = this.nodeAt(range);
    if (!node) return;
    const isStatement = ts.isExpressionStatement(node) || ts.isThrowStatement(node);
    const head = { construct, expression: isStatement ? node.expression : (node as ts.Expression) };
    this.heads.push(head);
    for (const row of construct.rows) this.openers.set(row, head);
  }
}
