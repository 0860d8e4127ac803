import { basename } from "node:path";
import type { Api } from "./protocol.js";
import { HttpError } from "./http-error.js";
import { cascade, cascades } from "./cascades.js";
import { status } from "./status.js";
import { rows } from "./rows.js";
import { Sources } from "./sources.js";
import type { InspectedDatabase } from "./inspected-database.js";
import { why } from "./why.js";

export type Routes = { readonly [Name in keyof Api]: (query: Query) => Promise<ReturnType<Api[Name]>> };

export function routesFor(database: InspectedDatabase): Routes {
  const sources = new Sources();
  const reading =
    <T>(read: (query: Query) => T) =>
    (query: Query) =>
      database.committed(() => read(query));
  return {
    overview: reading(() => {
      for (const { ruleset } of database.engine.subscriptions.all()) sources.linesOf(ruleset).catch(() => {});
      return { title: basename(process.argv[1] ?? "node"), program: database.program() };
    }),
    status: reading(({ optional, number }) => status(database, optional("since", number))),
    rows: (query) =>
      rows(database, {
        table: query.text("table"),
        row: query.optional("row", query.number),
        link: query.optional("link", query.text),
        search: query.optional("search", query.text),
        offset: query.optional("offset", query.number),
      }),
    why: reading(({ text, number }) => {
      return why(database, { table: text("table"), row: number("row"), field: text("field") });
    }),
    cascades: reading(({ optional, text, number }) => {
      const only = optional("only", text);
      if (only !== undefined && only !== "fired" && only !== "failed")
        throw invalid("only", "fired or failed");
      return cascades(database, { only, before: optional("before", number), rule: optional("rule", number) });
    }),
    cascade: reading(({ optional, number }) => {
      return cascade(database, { entry: number("entry"), offset: optional("offset", number) });
    }),
    source: ({ number }) => sources.of(database.rule(number("rule"))),
  };
}

/** A request's parameters, checked as they are read. */
export class Query {
  constructor(private readonly parameters: URLSearchParams) {}

  readonly text = (name: string): string => {
    const text = this.parameters.get(name);
    if (text === null) throw invalid(name, "given");
    return text;
  };

  readonly number = (name: string): number => {
    if (!/^\d{1,15}$/.test(this.text(name))) throw invalid(name, "a whole number");
    return Number(this.text(name));
  };

  readonly optional = <T>(name: string, read: (name: string) => T): T | undefined =>
    this.parameters.has(name) ? read(name) : undefined;
}

function invalid(name: string, expected: string): HttpError {
  return new HttpError(400, `The parameter ${name} must be ${expected}.`);
}
