import { onTestFinished } from "vitest";
import { open, type OpenOptions } from "../../../runtime/index.js";
import type { Api } from "../../../runtime/inspector/api/protocol.js";
import { load } from "../../support/load.js";

export const FILES = {
  "depot.ddl": `table depot (name string, total int32, shelves references shelf[])
table shelf (name string, total int32, due int64, depot references depot, items references item[])
table item (name string, price int32, shelf references shelf)
table odd (text string optional, big uint64, ratio float, nan double, flag bool, tags string[])
table counter (n int32, goal int32)
`,
  "depot.ruleset": `import "./depot.ddl";

ruleset stock {
  // A shelf is worth its items. <b>All</b> of them.
  add_up: on_change(item.price) {
    for (S:shelf) S.total = sum(S->item.price);
  }

  roll_up: on_update(shelf.total) {
    for (D:depot) D.total = sum(D->shelf.total);
  }
  refuse: on_update(item.name) {
    item.price = 999;
    throw new Error("refused " + item.name);
  }
  expire: on_time(shelf.due) { shelf.total = 0; }
  climb: on_change(counter) { if (n < goal) n++; }
}
`,
};

const modules = load(FILES);
export const { Depot, Shelf, Item, Odd, Counter, default: schema } = modules["depot.ddl"];
export const { stock } = modules["depot.ruleset"];

export function addressOf(url: string, name: string, query: object = {}): string {
  return `${url.replace("/?", `/api/${name}?`)}&${new URLSearchParams(query as Record<string, string>)}`;
}

export function client(url: string) {
  return async <Name extends keyof Api>(name: Name, query: object = {}): Promise<ReturnType<Api[Name]>> => {
    const response = await fetch(addressOf(url, name, query));
    if (!response.ok) throw new Error(`${response.status} ${await response.text()}`);
    return response.json() as any;
  };
}

/** An open database with one depot, one shelf and one item, which the inspector has seen inserted. */
export async function inspected(options: Partial<OpenOptions> = {}) {
  const logged: string[] = [];
  const logger = { info: (line: string) => logged.push(line) };
  const db = await open({ schema, rulesets: [stock], logger, onError() {}, ...options });
  onTestFinished(() => db.close());
  const inspector = await db.inspect();
  const rows = db.transaction(() => {
    const depot = Depot.insert({ name: "north" });
    const shelf = Shelf.insert({ name: "top", depot });
    return { depot, shelf, item: Item.insert({ name: "bolt", price: 5, shelf }) };
  });
  return { db, inspector, url: inspector.url, ask: client(inspector.url), logged, ...rows };
}
