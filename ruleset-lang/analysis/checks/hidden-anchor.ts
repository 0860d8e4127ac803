// A head that reaches another row of the anchor's table takes over the names that meant the anchor.

import type { Fix } from "../../diagnostics/diagnostic.js";
import { hiddenAnchor } from "../../diagnostics/ruleset/row-warnings.js";
import { isMany, type Row } from "../model/plan.js";
import type { CheckedRule, Edit, Path } from "./checked-rule.js";
import { isWithin } from "./control-flow.js";
import { isSameRow, lineageOf } from "./rows.js";

export function checkHiddenAnchor(rule: CheckedRule): void {
  const repeating = new Set(rule.draft.paths.flatMap(({ start, repeatsHead }) => (repeatsHead ? start : [])));
  for (const path of rule.paths.filter(({ start }) => !repeating.has(start))) {
    const row = lineageOf(path.row).find((each) => hidesAnchor(each, path, rule));
    if (row) checkPath(path, row, rule);
  }
}

/** Whether a row of the anchor's table belongs to a head round the path. */
function hidesAnchor(row: Row, path: Path, rule: CheckedRule): boolean {
  const head = rule.openerOf(row);
  if (row.table !== rule.anchor.table || !row.step || head?.construct.kind !== "repeat") return false;
  // The body of a `for` over many rows is plainly about each of them.
  const isLoop = head.construct.loop !== undefined && head.construct.rows.some(isMany);
  return !isLoop && !isWithin(path.node, head.expression) && !isSameRow(row, rule.anchor);
}

function checkPath(path: Path, row: Row, rule: CheckedRule): void {
  const { file, anchor } = rule;
  const [name] = /^[\p{ID_Continue}$]*/u.exec(file.textOf(path))!;
  const end = path.start + name.length;
  const first = rule.referenceEndingAt(end);
  if (!first || first.kind === "tag" || first.table !== anchor.table) return;
  const headPath = rule.pathsIn(rule.openerOf(row)!.expression).find((other) => other.row === row);
  if (!headPath || rule.draft.tags.some((tag) => tag.row === row)) return;
  const steps = file.textOf({ start: headPath.start, end: headPath.stepsEnd });

  // What repeats the head's own words, such as its link or the table that it ends in, is meant for its row.
  const isTable = first.kind === "table";
  if (isTable && (path.stepsEnd > end || rule.referenceEndingAt(headPath.stepsEnd)?.kind === "table")) return;
  if (first.kind === "link" && lineageOf(row).some(({ step }) => step?.link === first.link)) return;

  const respell = (owner: string): Edit =>
    rule.replacePath(
      path,
      `${owner}${isTable ? "" : `.${name}`}${file.textOf({ start: end, end: path.end })}`,
    );
  const spelling = (owner: string): string => (isTable ? owner : `${owner}.${name}`);
  const tag = anchorTag(rule);
  const fixes: Fix[] = [rule.fix(`Change to '${spelling(steps)}'`, respell(steps))];
  if (tag.edits)
    fixes.push(rule.fix(`Change to '${spelling(tag.name)}', the anchor's`, ...tag.edits, respell(tag.name)));
  rule.report(
    hiddenAnchor,
    { start: path.start, end },
    {
      name,
      head: file.spanOf({ start: headPath.start, end: headPath.stepsEnd }),
      steps,
      ofHead: spelling(steps),
      ofAnchor: spelling(tag.name),
      newTag: tag.edits?.length === 0 ? undefined : `${tag.name}:${anchor.table.name}`,
    },
    fixes,
  );
}

/** The anchor's tag, with the edits of the header that define it. A rule without a header has no place for one. */
function anchorTag(rule: CheckedRule): { name: string; edits?: Edit[] } {
  const { draft, anchor } = rule;
  const triggers = draft.syntax.header?.triggers ?? [];
  const existing = triggers.find(({ tag }) => tag)?.tag;
  if (existing) return { name: existing.text, edits: [] };
  const name = rule.unusedName(anchor.table.className[0]);
  if (triggers.length === 0) return { name };
  const [{ start, name: first }] = triggers;
  const table = first.text === anchor.table.name ? "" : `${anchor.table.name}.`;
  return { name, edits: [{ start, end: start, text: `${name}:${table}` }] };
}
