import type { Api } from "../../api/protocol.js";

export type QueryOf<Name extends keyof Api> = Parameters<Api[Name]>[0];
export type AnswerTo<Name extends keyof Api> = ReturnType<Api[Name]>;

const token = new URLSearchParams(location.search).get("token") ?? "";

/** Leaves out what is `undefined`. */
export function queryString(values: object): string {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return String(new URLSearchParams(given.map(([name, value]) => [name, String(value)])));
}

/** Rejects with an error whose message is fit to show. */
export async function ask<Name extends keyof Api>(name: Name, query: QueryOf<Name>): Promise<AnswerTo<Name>> {
  const response = await fetch(`/api/${name}?${queryString({ ...query, token })}`).catch(() => {
    throw new Error("The program no longer answers.");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}
