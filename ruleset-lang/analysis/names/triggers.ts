import { typeOf } from "../../../runtime/field-types/index.js";
import type { Field, Link, Table } from "../../schema/schema.js";
import { ambiguousField, misplacedTag, unknownMember, unknownName } from "../../diagnostics/ruleset/names.js";
import { ambiguousTable, notATime, triggerTakesTable, twoAnchors } from "../../diagnostics/ruleset/rules.js";
import type { HeaderSyntax, Range, TriggerSyntax } from "../../syntax/tree.js";
import type { RuleDraft } from "./draft.js";
import { isLink, type Member, targetOf } from "../model/result.js";
import type { Scope } from "./scope.js";
import { defineTag } from "./tags.js";

/** What one trigger or marked field could be. */
export interface TriggerCandidate {
  readonly table: Table;
  readonly member?: Field | Link;
}

/** The one table that fits all of a rule's triggers, or else the first that one of them is sure of. */
export function commonTable(triggers: readonly (readonly TriggerCandidate[])[]): Table | undefined {
  const known = triggers.filter(({ length }) => length > 0);
  const sure = known.find(({ length }) => length === 1);
  if (sure) return sure[0].table;
  const tables = known.map((options) => new Set(options.map(({ table }) => table)));
  const common = [...(tables[0] ?? [])].filter((table) => tables.every((others) => others.has(table)));
  return common.length === 1 ? common[0] : undefined;
}

export function reportAmbiguity({ file }: RuleDraft, at: Range, options: readonly TriggerCandidate[]): void {
  const tables = options.map(({ table }) => table);
  if (tables.every(({ name }) => name === tables[0].name)) file.report(ambiguousTable, at, tables);
  else file.report(ambiguousField, at, options as Member[], "");
}

export function anchorAtHeader({ triggers }: HeaderSyntax, scope: Scope): void {
  const { rule } = scope;
  const options = triggers.map((trigger) => candidatesOf(trigger, triggers, rule));
  const anchor = commonTable(options);
  if (anchor) rule.anchorAt(anchor);
  const chosen = triggers.flatMap((trigger, i) => {
    const tag = trigger.tag && defineTag(trigger.tag, scope);
    if (tag) Object.assign(tag, { table: anchor, row: rule.anchor });
    const option = options[i].find(({ table }) => table === anchor);
    if (option) accept(trigger, option, scope);
    else if (anchor && options[i].length > 0)
      rule.file.report(twoAnchors, trigger, anchor, options[i][0].table);
    else if (options[i].length > 0) reportAmbiguity(rule, trigger.name, options[i]);
    return option ?? [];
  });
  const listed = chosen.flatMap(({ member }) => member ?? []);
  // A whole table stands for its fields, and a link has to be listed beside them.
  if (listed.length === chosen.length) rule.triggers = new Set(listed);
  else if (listed.some(isLink)) rule.triggers = new Set([...anchor!.fields, ...listed]);
}

function candidatesOf(
  trigger: TriggerSyntax,
  all: readonly TriggerSyntax[],
  rule: RuleDraft,
): readonly TriggerCandidate[] {
  const { vocabulary, report } = rule.file;
  const { name, member, tag } = trigger;
  const tagged = member && all.find((other) => other.tag?.text === name.text);
  const tables = vocabulary.tablesCalled(
    tagged && !vocabulary.isTable(name.text) ? tagged.name.text : name.text,
  );
  if (tables.length === 0) {
    const owners = member ? [] : vocabulary.owners(name.text, rule.owners);
    const takesField = !member && !tag && rule.event !== "on_insert" && rule.event !== "on_delete";
    if (owners.length > 0 && tag) report(misplacedTag, tag, tag.text, name.text);
    if (owners.length > 0 || tagged) return owners;
    const candidates = takesField
      ? vocabulary.names("tables", "fields", "links")
      : vocabulary.names("tables");
    report(unknownName, name, name.text, takesField ? "table or field" : "table", candidates);
    return [];
  }
  if (!member) return tables.map((table) => ({ table }));
  const found = tables.flatMap((table) => {
    const known = vocabulary.member(table, member.text);
    return known ? [{ table, member: known }] : [];
  });
  if (found.length > 0) return found;
  const candidates = vocabulary.membersOf(tables[0]).map(({ name }) => name);
  report(unknownMember, member, member.text, tables[0], candidates);
  return [{ table: tables[0] }];
}

function accept(trigger: TriggerSyntax, { table, member }: TriggerCandidate, { rule, frame }: Scope): void {
  const { file, event } = rule;
  if (trigger.member || !member) {
    const tag = trigger.name.text === table.name ? undefined : frame.findTag(trigger.name.text);
    file.refer(trigger.name, tag ? { kind: "tag", tag } : { kind: "table", table });
  }
  if (member) file.refer(trigger.member ?? trigger.name, targetOf({ table, member }));
  if (member && (event === "on_insert" || event === "on_delete")) {
    file.report(triggerTakesTable, trigger, event, table.name, member.name);
  }
  if (event !== "on_time" || (trigger.member && !member)) return;
  const field = member && !isLink(member) ? member : undefined;
  if (!field || !isNumeric(field)) file.report(notATime, trigger, file.textOf(trigger), field);
}

export function isNumeric(field: Field): boolean {
  return !field.array && typeOf(field).kind === "number";
}
