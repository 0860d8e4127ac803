// From untrusted JSON to the values of `insert` or `update`, as a Standard Schema: https://standardschema.dev.

import { type Issue, RulewrightError } from "../common/errors.js";
import { counted } from "../util/text.js";
import { findExcess } from "./input-limits.js";
import { describeValue, inputMembers, type InputMember, isPlainObject } from "./input-members.js";
import type { InputResult, InputSchema } from "./io-types.js";
import type { SchemaDefinition } from "../tables/definition.js";
import type { TableType } from "./table-type.js";

/** @param isPartial whether required fields and links may be left out, as in an update */
export function inputSchema(
  type: TableType,
  schema: SchemaDefinition,
  isPartial: boolean,
): InputSchema<unknown, object> {
  const table = type.definition.typeName;
  let members: ReadonlyMap<string, InputMember> | undefined;
  const validate = (data: unknown): InputResult<object> =>
    readInput(data, table, (members ??= inputMembers(type, schema)), isPartial);
  return {
    "~standard": { version: 1, vendor: "rulewright", validate },
    parse(data) {
      const result = validate(data);
      if (!result.issues) return result.value;
      throw invalidInput(table, result.issues);
    },
  };
}

function readInput(
  data: unknown,
  table: string,
  members: ReadonlyMap<string, InputMember>,
  isPartial: boolean,
): InputResult<object> {
  if (!isPlainObject(data)) {
    return {
      issues: [
        { message: `The input for ${table} has to be a plain object, not ${describeValue(data)}.`, path: [] },
      ],
    };
  }
  const excess = findExcess(data, table);
  if (excess) return { issues: [excess] };

  const issues: Issue[] = [];
  const entries: [string, unknown][] = [];
  let hasListedNames = false;
  for (const [name, given] of Object.entries(data)) {
    const member = members.get(name);
    if (!member) {
      // The names are listed once, or the answer to many unknown keys would be far larger than the request.
      const known = hasListedNames ? "" : ` It takes ${namesOf(members)}.`;
      issues.push({ message: `${table} has no field or link ${describeValue(name)}.${known}`, path: [name] });
      hasListedNames = true;
    } else if (given !== undefined) {
      const value = member.read(given, issues);
      if (value !== undefined) entries.push([name, value]);
    }
  }
  for (const [name, { isRequired, expected }] of isPartial ? [] : members) {
    if (isRequired && (!Object.hasOwn(data, name) || data[name] === undefined))
      issues.push({
        message: `${table}.${name} is required, but missing: it takes ${expected}.`,
        path: [name],
      });
  }
  // Unlike an assignment, this makes `__proto__` a key like any other.
  return issues.length > 0 ? { issues } : { value: Object.fromEntries(entries) };
}

function namesOf(members: ReadonlyMap<string, InputMember>): string {
  return [...members].flatMap(([name, { expected }]) => (expected ? name : [])).join(", ") || "none";
}

function invalidInput(table: string, issues: readonly Issue[]): RulewrightError {
  const lines = issues.map(({ message }) => message);
  const heading = lines.length > 1 ? [`The input for ${table} has ${counted(lines.length, "problem")}:`] : [];
  return Object.assign(new RulewrightError("invalid_value", [...heading, ...lines].join("\n  ")), { issues });
}
