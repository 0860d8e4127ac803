import type { Changes } from "../../tables/changes.js";
import { Table } from "../../tables/table.js";
import type { Slot } from "../../tables/arrays.js";
import type { Part, UndoLog } from "../../tables/undo-log.js";
import type { ReadNode, ReadTree } from "./read-tree.js";

interface Target {
  readonly tree: ReadTree;
  readonly node: ReadNode;
}

/** Notes the net changes of a transaction in the trees that read them. What was changed back is no change. */
export class NetChangeRouter {
  /** By the id of the part that changed. */
  private readonly targets: (Target[] | undefined)[] = [];

  /** A new row of the root counts as changed too. */
  add(tree: ReadTree): void {
    const { root } = tree;
    if (root.table) this.watch(root.table.insertion, { tree, node: root });
    for (const { source, node } of tree.reads) {
      for (const part of source instanceof Table ? [source.insertion, source.removal] : [source])
        this.watch(part, { tree, node });
    }
  }

  /** As `route`, for the open transaction, whose undo log starts at `start`. It collects the changes only if it must. */
  routeOpen(undoLog: UndoLog, changes: Changes, start: number): boolean {
    if (!undoLog.hasOnlyDistinctWrites(start)) {
      changes.collect(start);
      return this.route(changes);
    }
    let isAny = false;
    for (let entry = start; entry < undoLog.length; entry++)
      isAny = this.note(undoLog.part(entry), undoLog.slot(entry)) || isAny;
    return isAny;
  }

  /** Tells whether any tree was concerned. */
  route(changes: Changes): boolean {
    let isAny = false;
    for (let change = 0; change < changes.count; change++) {
      const sole = changes.solePart(change);
      if (sole >= 0) isAny = this.note(sole, changes.slot(change)) || isAny;
      else for (const { id } of changes.parts(change)) isAny = this.note(id, changes.slot(change)) || isAny;
    }
    return isAny;
  }

  private note(part: number, slot: Slot): boolean {
    const targets = part < this.targets.length ? this.targets[part] : undefined;
    if (targets === undefined) return false;
    for (let i = 0; i < targets.length; i++) targets[i].tree.note(targets[i].node, slot);
    return true;
  }

  private watch({ id }: Part, target: Target): void {
    while (this.targets.length <= id) this.targets.push(undefined);
    (this.targets[id] ??= []).push(target);
  }
}
