import type { Changes } from "../../tables/changes.js";
import { Table } from "../../tables/table.js";
import type { Part } from "../../tables/undo-log.js";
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

  /** Tells whether any tree was concerned. */
  route(changes: Changes): boolean {
    let isAny = false;
    for (let change = 0; change < changes.count; change++) {
      const sole = changes.solePart(change);
      if (sole >= 0) isAny = this.note(sole, changes, change) || isAny;
      else for (const { id } of changes.parts(change)) isAny = this.note(id, changes, change) || isAny;
    }
    return isAny;
  }

  private note(part: number, changes: Changes, change: number): boolean {
    const targets = part < this.targets.length ? this.targets[part] : undefined;
    if (targets === undefined) return false;
    for (let i = 0; i < targets.length; i++) targets[i].tree.note(targets[i].node, changes.slot(change));
    return true;
  }

  private watch({ id }: Part, target: Target): void {
    while (this.targets.length <= id) this.targets.push(undefined);
    (this.targets[id] ??= []).push(target);
  }
}
