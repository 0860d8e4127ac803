// What `input` does with each key that a table knows.

import type { Issue } from "../common/errors.js";
import { show } from "../common/show.js";
import { expectation, fitFor, typeOf, valueFromJson } from "../field-types/index.js";
import { NONE } from "../tables/arrays.js";
import type { EndDefinition, FieldDefinition, SchemaDefinition } from "../tables/definition.js";
import { keyFields } from "../util/link-text.js";
import { isRow } from "./handle.js";
import type { TableType } from "./table-type.js";

export interface InputMember {
  readonly isRequired?: boolean | undefined;
  /** What fits, in the words of a message. Absent if the key is never written. */
  readonly expected?: string;
  /** The value to write. It is `undefined` if there is none, or if something has been added to `issues`. */
  read(given: unknown, issues: Issue[]): unknown;
}

/** What `toJSON` writes and the database works out by itself, so that a client can send back what it got. */
const LEFT_OUT: InputMember = { read: () => undefined };

export function inputMembers(type: TableType, { relationships }: SchemaDefinition): Map<string, InputMember> {
  const { name: table, typeName, fields } = type.definition;
  const members = new Map<string, InputMember>();
  for (const field of fields)
    members.set(field.name, field.derived ? LEFT_OUT : fieldMember(typeName, field));
  for (const { parent, child, many } of relationships) {
    for (const [end, other] of [
      [parent, child],
      [child, parent],
    ]) {
      if (end.table !== table || end.link === undefined) continue;
      const isMany = many && end === parent;
      const reason = isMany
        ? "it holds many rows"
        : keyFields(end).length > 0
          ? "it follows the value of a field"
          : undefined;
      members.set(
        end.link,
        reason ? refused(typeName, end.link, reason) : linkMember(type, end, other.table),
      );
    }
  }
  members.set(members.has("rowId") ? "$rowId" : "rowId", LEFT_OUT);
  return members;
}

function fieldMember(table: string, field: FieldDefinition): InputMember {
  const { name } = field;
  const [fit, type, expected] = [fitFor(field), typeOf(field), expectation(field)];
  const issueAt = (path: (string | number)[], given: unknown, takes: string): Issue => {
    const flaw = field.array && path.length === 1 ? undefined : type.flaw?.(given);
    const place = `${table}.${name}${path.length > 1 ? `[${path[1]}]` : ""}`;
    return {
      message: `${place} cannot hold ${describeValue(given)}${flaw ? `, since ${flaw}` : ""}: it takes ${takes}.`,
      path,
    };
  };
  return {
    isRequired: field.required,
    expected,
    read(given, issues) {
      const decoded = valueFromJson(field, given);
      const value = fit(decoded);
      if (value !== undefined) return value;
      if (!field.array || !Array.isArray(given)) return void issues.push(issueAt([name], given, expected));
      for (const [i, element] of (decoded as unknown[]).entries())
        if (type.fit(element) === undefined) issues.push(issueAt([name, i], given[i], type.expected));
      return undefined;
    },
  };
}

/** An id stays an id, so the result is plain data that any transaction can use. The write tests it again. */
function linkMember(type: TableType, { link, required }: EndDefinition, target: string): InputMember {
  const expected = `the rowId of a row of ${target}${required ? "" : ", or null"}`;
  return {
    isRequired: required,
    expected,
    read(given, issues) {
      if (given === null && !required) return null;
      const isId = Number.isSafeInteger(given) && (given as number) > 0;
      if (isId && mayExist(type, target, given as number)) return given;
      const why = isId ? ", since there is no such row" : "";
      const message = `${type.definition.typeName}.${link} cannot hold ${describeValue(given)}${why}: it takes ${expected}.`;
      return void issues.push({ message, path: [link!] });
    },
  };
}

/** A form may be checked where no database is open, or where it is not yet known which of several is meant. */
function mayExist(type: TableType, target: string, id: number): boolean {
  const tableSet = type.meant?.tableSet;
  tableSet?.reads?.rowId(id);
  return tableSet?.table(target).slotOf(id) !== NONE;
}

function refused(table: string, link: string, reason: string): InputMember {
  return {
    read: (given, issues) =>
      void issues.push({
        message: `${table}.${link} cannot be given ${describeValue(given)}, since ${reason}. Leave it out.`,
        path: [link],
      }),
  };
}

/** It goes by the shape of the prototype chain, so an object from another realm counts too. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function describeValue(value: unknown): string {
  if (isRow(value)) return "a row";
  const text = show(value);
  return text === "an object" && !isPlainObject(value) ? "an instance of a class" : text;
}
