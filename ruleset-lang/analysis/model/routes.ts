import type { Link, Relationship, Table } from "../../schema/schema.js";

export type Route = readonly Link[];

/** A tie is spelt out up to this many candidates. A grid of tables has exponentially many. */
const MAX_TIED_ROUTES = 8;

/** A breadth-first search that goes only as far as it has been asked to. */
interface Search {
  /** For each table reached, the last links of its shortest routes. */
  readonly arrivals: Map<Table, Link[]>;
  frontier: Table[];
  readonly found: Map<Table, Route[]>;
}

/**
 * Shortest routes between tables. Every relationship can be crossed both ways, and counts as one step. A singleton
 * table is one step from any other, and no route passes through it.
 */
export class Routes {
  private readonly searches = new Map<Table, Search>();

  /** None if the tables are not joined, and several for a tie. From a table to itself it is the empty route. */
  between(from: Table, to: Table): Route[] {
    let search = this.searches.get(from);
    if (!search)
      this.searches.set(
        from,
        (search = { arrivals: new Map([[from, []]]), frontier: [from], found: new Map() }),
      );
    if (to.singleton && to !== from && !search.found.has(to))
      search.found.set(to, [[stepToSingleton(from, to)]]);
    while (!search.arrivals.has(to) && search.frontier.length > 0) searchNextLevel(search);
    if (!search.found.has(to)) search.found.set(to, search.arrivals.has(to) ? trace(search, from, to) : []);
    return search.found.get(to)!;
  }
}

function searchNextLevel(search: Search): void {
  const reached = new Map<Table, Link[]>();
  for (const link of search.frontier.flatMap(({ links }) => links)) {
    if (search.arrivals.has(link.to)) continue;
    if (!reached.has(link.to)) reached.set(link.to, []);
    reached.get(link.to)!.push(link);
  }
  for (const [table, links] of reached) search.arrivals.set(table, links);
  search.frontier = [...reached.keys()].filter(({ singleton }) => !singleton);
}

/** It is as if every row had a link without a name to the singleton's row. */
function stepToSingleton(from: Table, to: Table): Link {
  const relationship = { name: "", span: to.span } as Relationship;
  const end = { name: "", span: to.span, hidden: true, relationship };
  const child = { ...end, from, to, many: false } as Link;
  const parent = { ...end, from: to, to: from, many: true, inverse: child };
  Object.assign(relationship, { parent, child });
  return Object.assign(child, { inverse: parent });
}

/** Whether it is a step to a singleton's row that no relationship stands behind. */
export function isSingletonStep({ hidden, inverse }: Link): boolean {
  return hidden && inverse.hidden;
}

function trace({ arrivals }: Search, from: Table, to: Table): Route[] {
  let routes: Route[] = [[]];
  const startOf = (route: Route): Table => route[0]?.from ?? to;
  while (startOf(routes[0]) !== from) {
    routes = routes
      .flatMap((route) => arrivals.get(startOf(route))!.map((link) => [link, ...route]))
      .slice(0, MAX_TIED_ROUTES);
  }
  return routes;
}

/** What follows a row to take these steps: `.shelves->shelf.items->item`. */
export function spell(route: Route): string {
  return route.map(({ hidden, name, to }) => `${hidden ? "" : `.${name}`}->${to.name}`).join("");
}
