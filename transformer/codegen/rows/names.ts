import type { Field, Link, Table } from "../../../ruleset-lang/schema/schema.js";

/** The name that a row class is declared under. tsc's CommonJS output needs the global `Object`. */
export function localName({ className }: Table): string {
  return className === "Object" ? "Object$" : className;
}

/** `"a" | "b"`. */
export function nameUnion(members: readonly (Field | Link)[]): string {
  return members.map(({ name }) => JSON.stringify(name)).join(" | ") || "never";
}
