/**
 * Numbers the strongly connected components, so that two nodes share a number when each leads to the other.
 * This is Kosaraju's algorithm, without recursion, since a chain of rules may be deeper than the stack.
 */
export function components(successors: readonly (readonly number[])[]): number[] {
  const predecessors = successors.map((): number[] => []);
  successors.forEach((targets, from) => targets.forEach((to) => predecessors[to].push(from)));

  const component = successors.map(() => -1);
  for (const root of finishingOrder(successors).reverse()) {
    if (component[root] >= 0) continue;
    component[root] = root;
    for (const open = [root]; open.length > 0;) {
      for (const node of predecessors[open.pop()!]) {
        if (component[node] >= 0) continue;
        component[node] = root;
        open.push(node);
      }
    }
  }
  return component;
}

function finishingOrder(successors: readonly (readonly number[])[]): number[] {
  const order: number[] = [];
  /** How many of each node's successors have been tried, or -1 before it is reached. */
  const tried = successors.map(() => -1);
  for (let root = 0; root < successors.length; root++) {
    if (tried[root] >= 0) continue;
    tried[root] = 0;
    for (const path = [root]; path.length > 0;) {
      const node = path.at(-1)!;
      const next = successors[node][tried[node]++];
      if (next === undefined) order.push(path.pop()!);
      else if (tried[next] < 0) {
        tried[next] = 0;
        path.push(next);
      }
    }
  }
  return order;
}
