// An effect runs after the commit, so it reads what the rule left behind and not what stood when it was queued.

import ts from "#typescript";
import { lateRead } from "../../diagnostics/ruleset/value-warnings.js";
import { isMany, type Row } from "../model/plan.js";
import { callOf, linkMethodOf, unwrap, writeOf } from "../names/nodes.js";
import type { CheckedRule, Path } from "./checked-rule.js";
import { constantValueOf } from "./constants.js";
import { canFollow, encloses, isWithin } from "./control-flow.js";
import { copyFix, type Effect } from "./copy-to-const.js";
import { isSameRow, lineageOf, passesThrough } from "./rows.js";

/** A path by which the rule removes its row, or writes the members with these names. */
interface Change {
  readonly path: Path;
  readonly members: readonly string[] | "row";
}

export function checkLateReads(rule: CheckedRule): void {
  const effects = effectsOf(rule);
  if (effects.length === 0) return;
  const changes = rule.paths
    .filter(({ node }) => !effects.some(({ work }) => isWithin(node, work)))
    .flatMap((path) => changeBy(path, rule) ?? []);
  for (const effect of effects) {
    for (const read of rule.pathsIn(effect.work)) {
      const change = changes.find((each) => affects(each, read, effect, rule) && isSeen(each, effect, rule));
      if (!change) continue;
      const [written, removes] = [rule.file.textOf(read), change.members === "row"];
      const fixes = copyFix(read, removes ? change.path : undefined, effect, rule);
      rule.report(lateRead, read, written, removes, rule.file.spanOf(change.path), fixes);
    }
  }
}

function effectsOf(rule: CheckedRule): Effect[] {
  return rule.draft.constructs.flatMap((construct) => {
    const name = construct.kind === "after commit" ? rule.nodeAt(construct) : undefined;
    const call = name && callOf(name);
    const given = call?.arguments[0] && unwrap(call.arguments[0]);
    const work = given && ts.isIdentifier(given) ? constantValueOf(given) : given;
    return work && (ts.isArrowFunction(work) || ts.isFunctionExpression(work)) ? [{ call: call!, work }] : [];
  });
}

function changeBy(path: Path, rule: CheckedRule): Change | undefined {
  const { node, member, target, view } = path;
  if (target) {
    const isWritten = view === "elements" || writeOf(node) || linkMethodOf(node);
    return isWritten ? { path, members: [target.name] } : undefined;
  }
  const call = callOf(node);
  const method = call && member?.text.replace(/^\$/, "");
  if (method === "remove") return { path, members: "row" };
  const values = method === "update" ? call!.arguments[0] : undefined;
  if (!values || !ts.isObjectLiteralExpression(values)) return undefined;
  const keys = values.properties.flatMap(({ name }) => (name ? rule.textOf(name).replace(/["']/g, "") : []));
  return { path, members: keys };
}

function affects({ path, members }: Change, read: Path, { work }: Effect, rule: CheckedRule): boolean {
  const isOpenedByEffect = (row: Row): boolean => {
    const head = rule.openerOf(row);
    return !!head && isWithin(head.expression, work);
  };
  if (members === "row") {
    // A removed row still has these two members.
    const isSafe = (row: Row): boolean =>
      row === read.row && /^(?:rowId|exists)$/.test(read.member?.text ?? "");
    const used = lineageOf(read.row).filter((row, i, all) => i === 0 || isOpenedByEffect(all[i - 1]));
    return used.some((row) => !isSafe(row) && mayBeSameRow(row, path.row));
  }
  // An effect that writes a field in a transaction of its own wants the value that is current by then.
  if (writeOf(read.node)) return false;
  const writes = (row: Row, name: string): boolean => members.includes(name) && mayBeSameRow(row, path.row);
  return (
    (read.target !== undefined && writes(read.row, read.target.name)) ||
    lineageOf(read.row).some(
      (row) => row.step && isOpenedByEffect(row) && writes(row.step.from, row.step.link.name),
    )
  );
}

function mayBeSameRow(a: Row, b: Row): boolean {
  return a.table === b.table && (isSameRow(a, b) || [...lineageOf(a), ...lineageOf(b)].some(isMany));
}

/** A write before the effect is queued is what its reader expects. A removal makes it throw in either order. */
function isSeen({ path, members }: Change, { call }: Effect, rule: CheckedRule): boolean {
  if (canFollow(call, path.node, rule)) return true;
  if (!canFollow(path.node, call, rule)) return false;
  return members === "row" || repeatsForOneRow(path, call, rule);
}

/** Whether a loop holds both the write and the call, and writes the same row on each pass. */
function repeatsForOneRow(write: Path, call: ts.Node, rule: CheckedRule): boolean {
  const loopsOverOtherRows = rule.heads.some(({ construct }) => {
    const last = construct.rows.findLast(isMany);
    const holdsBoth = encloses(construct, write) && encloses(construct, rule.file.rangeOf(call));
    return last !== undefined && holdsBoth && !passesThrough(write.row, last);
  });
  const loop = ts.findAncestor(
    call,
    (node) => ts.isIterationStatement(node, false) && isWithin(write.node, node),
  );
  const isOwnRow = lineageOf(write.row).some(
    (row) => isMany(row) && loop && isWithin(rule.openerOf(row)!.expression, loop),
  );
  return loopsOverOtherRows || (loop !== undefined && !isOwnRow);
}
