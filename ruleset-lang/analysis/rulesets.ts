import ts from "#typescript";
import type { Table } from "../schema/schema.js";
import { tagOutOfReach, unknownName } from "../diagnostics/ruleset/names.js";
import { notAPath } from "../diagnostics/ruleset/paths.js";
import { nameTaken } from "../diagnostics/ruleset/rules.js";
import type { LineMap } from "../text/lines.js";
import { isForm, type Name, type RuleSyntax, type RulesetSyntax } from "../syntax/tree.js";
import { badForm } from "../diagnostics/ruleset/formulas.js";
import { checkRule } from "./checks/check-rule.js";
import { checkFormulas, reportDerivedWrites } from "./forms/derived-fields.js";
import { planForm } from "./forms/forms.js";
import type { FormPlan } from "./model/form.js";
import { Declarations } from "./names/declarations.js";
import { type FileDraft, RuleDraft } from "./names/draft.js";
import { anchorAtMarks } from "./paths/marks.js";
import { shorthandOf, walk } from "./names/nodes.js";
import { inTextOrder } from "./model/plan.js";
import type { Member, RulePlan, RulesetPlan } from "./model/result.js";
import { Frame, type Scope } from "./names/scope.js";
import { planBody } from "./statements/statements.js";
import { anchorAtHeader } from "./names/triggers.js";

/** @param hasSchemas without them every name would be reported, so the rules are then left unread */
export function planRulesets(file: FileDraft, lines: LineMap, hasSchemas: boolean): RulesetPlan[] {
  const { rulesets } = file.syntax;
  if (rulesets.length === 0) return [];
  const { bodies, names } = readTopLevel(file);
  reportRepeats(
    file,
    "ruleset",
    rulesets.map(({ name }) => name),
  );
  return rulesets.map((syntax) => {
    const tables = hasSchemas ? listedTables(file, syntax) : undefined;
    reportRepeats(
      file,
      "rule",
      syntax.rules.flatMap(({ label }) => label ?? []),
    );
    const rules = syntax.rules.map((ruleSyntax, position) => {
      const rule = new RuleDraft(file, ruleSyntax, tables);
      const body = hasSchemas ? bodies.get(ruleSyntax) : undefined;
      const form = hasSchemas ? planRule(rule, body, names) : undefined;
      return finish(
        rule,
        form,
        names,
        position + 1,
        lines.positionAt(ruleSyntax.start).line + 1,
        isForm(rule.event) ? form !== undefined : body !== undefined,
      );
    });
    checkFormulas(file, rules);
    return { syntax, name: syntax.name.text, tables, rules };
  });
}

/** The block of each rule or the statement of each form, and what the file declares round them. */
function readTopLevel({ syntax }: FileDraft): { bodies: Map<RuleSyntax, ts.Statement>; names: Declarations } {
  const rules = new Map(syntax.rulesets.flatMap(({ rules }) => rules).map((rule) => [rule.body.start, rule]));
  const bodies = new Map<RuleSyntax, ts.Statement>();
  const names = new Declarations();
  const claim = (node: ts.Node): boolean => {
    const mayBeBody = ts.isBlock(node) || ts.isExpressionStatement(node) || ts.isIfStatement(node);
    const rule = mayBeBody ? rules.get(node.getStart(syntax.tree)) : undefined;
    // After a bad mistake, the parser may end the block at another brace than the rule's.
    if (rule && (node.end === rule.end || rule.unclosed > 0 || !ts.isBlock(node)))
      bodies.set(rule, node as ts.Statement);
    return rule !== undefined;
  };
  for (const statement of syntax.tree.statements) {
    if (!claim(statement)) names.add(statement).addHoisted(statement);
  }
  // It may also have taken the rules that follow for part of the broken statement.
  if (bodies.size < rules.size) walk(syntax.tree, (node) => (claim(node), true));
  return { bodies, names };
}

function reportRepeats(file: FileDraft, what: "rule" | "ruleset", names: readonly Name[]): void {
  const seen = new Map<string, Name>();
  for (const name of names) {
    const first = seen.get(name.text);
    if (first) file.report(nameTaken, name, what, name.text, first);
    else seen.set(name.text, name);
  }
}

function listedTables(file: FileDraft, { tables }: RulesetSyntax): Set<Table> | undefined {
  if (!tables) return undefined;
  const listed = tables.map((name) => {
    const found = file.vocabulary.tablesCalled(name.text);
    if (found.length > 0) file.refer(name, { kind: "table", table: found[0] });
    else file.report(unknownName, name, name.text, "table", file.vocabulary.names("tables"));
    return found;
  });
  return listed.every(({ length }) => length > 0) ? new Set(listed.flat()) : undefined;
}

function planRule(
  rule: RuleDraft,
  body: ts.Statement | undefined,
  names: Declarations,
): FormPlan | undefined {
  const { header } = rule.syntax;
  const frame = new Frame("statement", rule.syntax);
  const scope: Scope = { rule, frame, names, jumps: undefined, inFunction: false, depth: 0 };
  if (header) anchorAtHeader(header, scope);
  if (header?.beforeCommit && header.event === "on_time") {
    rule.file.report(
      badForm,
      header.beforeCommit,
      "A time comes between transactions, so on_time cannot run inside one.",
      "Remove 'before_commit'.",
    );
  }
  if (!body) return undefined;
  if (!header) anchorAtMarks(body as ts.Block, scope);
  const form = isForm(rule.event) ? planForm(body, scope) : void planBody(body as ts.Block, scope);
  for (const { start, end, text } of rule.file.syntax.dialect.foreignWords) {
    if (start > body.pos && end < body.end) rule.constructs.push({ kind: "replacement", start, end, text });
  }
  reportStrayTags(rule);
  reportStrayPrefixes(rule);
  reportDerivedWrites(rule);
  checkRule(rule, body);
  return form;
}

/** An arrow after a call or an index, or an `@` or a tag where no expression stands. */
function reportStrayPrefixes({ file, syntax, constructs }: RuleDraft): void {
  for (const [end, { start, arrow }] of file.strayPrefixes) {
    if (end > syntax.end) return;
    file.strayPrefixes.delete(end);
    if (start < syntax.start) continue;
    const isNameMissing = !/^[\p{ID_Start}$_\\]/u.test(file.text.slice(end, end + 2));
    if (!isNameMissing) file.report(notAPath, { start, end }, file.textOf({ start, end }).trim(), undefined);
    constructs.push({ kind: "replacement", start, end, text: arrow ? "." : "" });
  }
}

/** A name that would be a global, but is a tag somewhere else in the rule, was meant as that tag. */
function reportStrayTags({ file, tags, globals, constructs }: RuleDraft): void {
  const definitions = new Map(tags.map(({ name }) => [name.text, name]));
  for (const node of globals) {
    const definition = definitions.get(node.text);
    if (!definition) continue;
    const { start, end } = file.nameOf(node);
    file.report(tagOutOfReach, { start, end }, node.text, definition);
    constructs.push({ kind: "mistake", start, end, shorthand: shorthandOf(node) });
  }
}

/** A formula without a label is named after its field. */
function formulaName({ event, anchor, triggers }: RuleDraft): string | undefined {
  const [field] = triggers ?? [];
  return event === "derive" && anchor && field ? `${anchor.table.name}.${field.name}` : undefined;
}

function finish(
  rule: RuleDraft,
  form: FormPlan | undefined,
  names: Declarations,
  position: number,
  line: number,
  wasRead: boolean,
): RulePlan {
  const { syntax, anchor, event, usesContext, tables, paths, tags } = rule;
  const members = (found: RuleDraft["reads"]): Member[] =>
    [...found].map(([member, table]) => ({ table, member }));
  return {
    syntax,
    name: syntax.label?.text ?? formulaName(rule) ?? `${position}_${anchor?.table.name ?? "rule"}`,
    line,
    event,
    anchor,
    triggers: rule.triggers && [...rule.triggers],
    usesContext,
    form,
    declares: (name) => rule.declared.has(name) || names.own.has(name),
    reads: members(rule.reads),
    writes: members(rule.writes),
    inserts: [...rule.inserts],
    removes: [...rule.removes],
    tables,
    paths: paths.sort((a, b) => a.start - b.start),
    tags,
    globals: rule.globals.map(({ end, text }) => end - text.length),
    constructs: wasRead ? rule.constructs.sort(inTextOrder) : undefined,
  };
}
