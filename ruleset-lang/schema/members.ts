import type { Table } from "./schema.js";

/** What every row has, beside its fields and links. */
export const ROW_MEMBERS = [
  "rowId",
  "exists",
  "update",
  "writer",
  "connect",
  "disconnect",
  "remove",
  "toJSON",
] as const;

/** What a rule can call on a bare table. */
export const INSERTING_METHODS: readonly string[] = ["insert", "insertMany", "upsert"];

/** The property that holds a member: `$member` when a field or link has taken its name. */
export function memberName(table: Table, member: string): string {
  const taken = [...table.fields, ...table.links].some(({ name }) => name === member);
  return taken ? `$${member}` : member;
}
