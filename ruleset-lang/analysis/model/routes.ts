import type { Link, Table } from "../../schema/schema.js";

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

/** Shortest routes between tables. Every relationship can be crossed both ways, and counts as one step. */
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
  search.frontier = [...reached.keys()];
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
