// Which loops a statement's paths open and share, rule by rule as the language's description gives them.
import type { Link, Model, Path, Step } from "./model.js";
import { type Row, Unspecified } from "./world.js";

/** The language makes this an error. */
export class Rejected extends Error {}

/** A current row: the anchor, a scan's, or the one reached `from` another by a `link`. */
export interface Loop {
  table: string;
  from?: Loop;
  link?: Link;
  row?: Row;
  /** It is no loop, but is followed when it is read, and may have no row. */
  optional?: boolean;
}

export interface Scope {
  model: Model;
  anchor: Loop;
  tags: Map<string, Loop>;
  /** Outermost first. */
  open: Loop[];
  named: Loop[];
  /** Where the paths of each enclosing head end, innermost head first. */
  heads: { loop: Loop; tagged: boolean; path: Path }[][];
  /** What this statement's scans start from. A body gets a new one, so it shares no scan with its head. */
  database: Loop;
}

interface Hop {
  table: string;
  link?: Link;
  named?: boolean;
  tag?: string;
  own?: boolean;
  optional?: boolean;
}

export interface Opened {
  loops: Loop[];
  scope: Scope;
  ends: Map<Path, Loop>;
}

/** Opens the loops of `paths`, left to right. */
export function openLoops(paths: Path[], outer: Scope, place?: "for" | "aggregate"): Opened {
  const scope = { ...outer, tags: new Map(outer.tags), open: [...outer.open], named: [...outer.named] };
  const ends = new Map<Path, Loop>();
  const opened = () => scope.open.slice(outer.open.length);

  for (const path of paths) {
    const lastIsOwn = place === "for" || (place === "aggregate" && !isContinued(path, paths, scope));
    const { origin, hops } = spellOut(path, scope, lastIsOwn);
    const chain = sharedLoops(origin, hops, scope, place === "aggregate" ? opened() : []);
    while (chain.at(-1)?.optional) chain.pop();
    for (const { table, link, optional } of hops.slice(chain.length)) {
      chain.push({ table, link, optional, from: chain.at(-1) ?? origin });
      scope.open.push(chain.at(-1)!);
    }
    hops.forEach(({ named, tag }, i) => {
      if (named) scope.named.push(chain[i]);
      if (tag) scope.tags.set(tag, chain[i]);
    });
    const firstTag = path.steps[0]?.tag;
    if (firstTag && !scope.tags.has(firstTag)) scope.tags.set(firstTag, origin);
    ends.set(path, chain.at(-1) ?? origin);
  }
  return { loops: opened().filter(({ optional }) => !optional), scope, ends };
}

/** The open loops that the first hops reuse. An aggregate's paths share even their own loops, its `siblings`. */
function sharedLoops(origin: Loop, hops: Hop[], scope: Scope, siblings: Loop[]): Loop[] {
  const chainTo = (loop: Loop | undefined): Loop[] | undefined =>
    loop === origin ? [] : loop && chainTo(loop.from)?.concat(loop);
  const fitting = scope.open.flatMap((loop) => {
    const chain = chainTo(loop) ?? [];
    const same = chain.every((each, i) => {
      const hop = hops.at(i);
      return (
        hop?.table === each.table &&
        hop.link === each.link &&
        !hop.tag &&
        (!hop.own || siblings.includes(each))
      );
    });
    return chain.length > 0 && same && (hops[chain.length - 1].named || scope.named.includes(loop))
      ? [chain]
      : [];
  });
  const innermost = fitting.at(-1) ?? [];
  if (fitting.some((chain) => chain.length > innermost.length)) {
    throw new Unspecified("the innermost loop that fits is not the one that goes furthest");
  }
  return innermost;
}

function isContinued(path: Path, paths: Path[], scope: Scope): boolean {
  const trail = (loop: Loop): (Loop | Link | string)[] =>
    loop.from ? [...trail(loop.from), loop.link ?? loop.table] : [loop];
  const course = (each: Path, lastIsOwn = false) => {
    const { origin, hops } = spellOut(each, scope, lastIsOwn);
    return [...trail(origin), ...hops.map(({ link, table }) => link ?? table)];
  };
  if (paths.length === 1) return false;
  const isPassed = (own: unknown[]) =>
    paths.some(
      (each) => course(each).length > own.length && own.every((part, i) => part === course(each)[i]),
    );
  if (isPassed(course(path))) return true;
  if (isPassed(course(path, true)))
    throw new Unspecified("another path continues from it only if it has its own loop");
  return false;
}

/** A path as a row to start from, and single links to follow. */
function spellOut(path: Path, scope: Scope, lastIsOwn: boolean): { origin: Loop; hops: Hop[] } {
  let origin = path.start ? scope.tags.get(path.start) : undefined;
  if (path.start && !origin) throw new Unspecified("the tag is not in scope");
  const hops: Hop[] = [];
  for (const step of path.steps) {
    const own = step.tag !== undefined || (lastIsOwn && step === path.steps.at(-1));
    let route: Hop[];
    if (origin) route = onward(hops.at(-1)?.table ?? origin.table, step, scope.model).map(toHop);
    else if (path.scan) [origin, route] = [scope.database, [{ table: step.table }]];
    else [origin, route] = startOf(path, scope, own, lastIsOwn);
    if (path.optional && step === path.steps.at(-1)) {
      const afterLoops = route.findLastIndex(({ link }) => !link || link.many) + 1;
      if (afterLoops > 0 && afterLoops === route.length) throw new Rejected("?. after a to-many step");
      for (const hop of route.slice(afterLoops)) hop.optional = true;
    }
    if (route.length > 0) Object.assign(route.at(-1)!, { named: true, tag: step.tag, own });
    hops.push(...route);
  }
  return { origin: origin!, hops };
}

/** A path that repeats a head's steps starts where those did, and not at the row that they led to. */
function startOf(path: Path, scope: Scope, firstIsOwn: boolean, lastIsOwn: boolean): [Loop, Hop[]] {
  const linksOf = ({ start, steps }: Path): Link[] => {
    const tables = [...(start ? [scope.tags.get(start)!.table] : []), ...steps.map(({ table }) => table)];
    return steps.slice(start ? 0 : 1).flatMap((step, i) => onward(tables[i], step, scope.model));
  };
  const usual = () => locate(path.steps[0].table, scope, firstIsOwn);
  const links = linksOf(path);
  const alike = scope.heads.flat().filter((head) => links.length > 0 && linksOf(head.path)[0] === links[0]);
  if (alike.length === 0) return usual();
  const [{ loop, path: head }] = alike;
  const isPlain = [head, path].every(
    (each) => !each.scan && !each.start && each.steps.every(({ tag }) => !tag),
  );
  const isSame = linksOf(head).length === links.length && linksOf(head).every((link, i) => link === links[i]);
  if (alike.length > 1 || !scope.heads[0].includes(alike[0]) || !isPlain || !isSame || lastIsOwn)
    throw new Unspecified("a path that repeats a head in part, from further in, or with loops of its own");
  return [links.reduce((at) => at.from!, loop), []];
}

const toHop = (link: Link): Hop => ({ table: link.to, link });

function onward(from: string, { table, via }: Step, model: Model): Link[] {
  if (via) return [via];
  if (from === table) throw new Unspecified("a step to the same table");
  const routes = shortestRoutes(model, from, table);
  if (routes.length !== 1) throw new Rejected(`${routes.length} routes from ${from} to ${table}`);
  return routes[0];
}

/** The three points for finding the table that a path starts with. */
function locate(table: string, { heads, anchor, model }: Scope, own: boolean): [Loop, Hop[]] {
  for (const head of own ? [] : heads) {
    const rows = new Set(
      head.filter(({ loop, tagged }) => !tagged && loop.table === table).map(({ loop }) => loop),
    );
    if (rows.size > 1) throw new Rejected(`a head ends in two rows of ${table}`);
    if (rows.size === 1) return [[...rows][0], []];
  }
  if (table === anchor.table) return [anchor, []];

  const routes = shortestRoutes(model, anchor.table, table);
  for (const head of heads) {
    const starts = [...new Set(head.map(({ loop }) => loop))].flatMap((loop) => {
      if (routes.length === 1) {
        const between = routes[0].slice(0, -1).findIndex(({ to }) => to === loop.table);
        return between < 0 ? [] : [{ loop, route: routes[0].slice(between + 1) }];
      }
      if (loop.table === table) throw new Unspecified("a route from a head's row to its own table");
      const fromHead = shortestRoutes(model, loop.table, table);
      return fromHead.length === 1 ? [{ loop, route: fromHead[0] }] : [];
    });
    if (starts.length > 1) throw new Unspecified("one head offers several rows to go on from");
    if (starts.length === 1) return [starts[0].loop, starts[0].route.map(toHop)];
  }
  if (routes.length !== 1) throw new Rejected(`${routes.length} routes to ${table}`);
  return [anchor, routes[0].map(toHop)];
}

/** Tries every walk, shortest first. */
function shortestRoutes({ tables, links, singleton }: Model, from: string, to: string): Link[][] {
  if (to === singleton?.table) return [singleton.steps.filter((step) => step.from === from)];
  let walks: Link[][] = [[]];
  for (let length = 1; length < tables.length; length++) {
    walks = walks.flatMap((walk) =>
      links.filter((link) => link.from === (walk.at(-1)?.to ?? from)).map((link) => [...walk, link]),
    );
    const arrived = walks.filter((walk) => walk.at(-1)!.to === to);
    if (arrived.length > 0) return arrived;
    walks = walks.filter((walk) => walk.at(-1)!.to !== singleton?.table);
  }
  return [];
}
