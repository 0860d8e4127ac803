import type { Changes } from "../../tables/changes.js";
import type { ReadObserver } from "../../tables/table-set.js";
import { NetChangeRouter } from "../reads/net-changes.js";
import { ReadTree } from "../reads/read-tree.js";
import type { RunningAggregate } from "./running-aggregate.js";

/**
 * Tells a shared database whose running values a commit has changed. A transaction that reads such a value has not read
 * the rows behind it, and would otherwise not conflict with another process that changes them.
 */
export class ChangedOwners {
  private readonly trees = new Map<RunningAggregate, ReadTree>();
  private readonly router = new NetChangeRouter();

  add(aggregate: RunningAggregate): void {
    const { info, join, evaluator } = aggregate;
    const routes: string[][] = [[]];
    for (const [from, step] of info.loops) routes.push([...routes[from], step]);
    const paths = [...routes.slice(1), ...info.reads.map(([from, path]) => [...routes[from], path])];
    const tree = new ReadTree(
      evaluator.tableSet,
      join.tables[0],
      paths.map((steps) => steps.join("->")),
    );
    this.trees.set(aggregate, tree);
    this.router.add(tree);
  }

  readonly report = (changes: Changes, add: ReadObserver["aggregate"]): void => {
    if (!this.router.route(changes)) return;
    for (const [aggregate, tree] of this.trees) {
      const { list, length } = tree.affected();
      for (let i = 0; i < length; i++) add(aggregate, tree.root.table?.rows[list[i]]);
      tree.clear();
    }
  };
}
