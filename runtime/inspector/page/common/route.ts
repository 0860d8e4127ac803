// What the page shows is all in the address's fragment, so links, Back and reloading work.

import { useEffect, useState } from "preact/hooks";
import { queryString } from "./client.js";

export const VIEWS = ["rules", "tables", "cascades", "statistics"] as const;

const TEXTS = ["table", "link", "search", "field", "only", "show"] as const;
const NUMBERS = ["row", "offset", "why", "rule", "entry", "before"] as const;

export type Route = { readonly view: (typeof VIEWS)[number] } & {
  readonly [Name in (typeof TEXTS)[number]]?: string;
} & { readonly [Name in (typeof NUMBERS)[number]]?: number };

export function href({ view, ...rest }: Route): string {
  return `#${view}?${queryString(rest)}`.replace(/\?$/, "");
}

export function go(route: Route): void {
  location.hash = href(route);
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const follow = (): void => setRoute(currentRoute());
    addEventListener("hashchange", follow);
    follow();
    return () => removeEventListener("hashchange", follow);
  }, []);
  return route;
}

function currentRoute(): Route {
  const [name, query] = location.hash.slice(1).split("?");
  const values = new URLSearchParams(query);
  return {
    view: VIEWS.find((view) => view === name) ?? VIEWS[0],
    ...Object.fromEntries([
      ...TEXTS.map((key) => [key, values.get(key) ?? undefined]),
      ...NUMBERS.map((key) => [
        key,
        /^\d+$/.test(values.get(key) ?? "") ? Number(values.get(key)) : undefined,
      ]),
    ]),
  };
}
