import {
  type Default,
  expectation,
  fitFor,
  isWide,
  jsonOf,
  mapElements,
  typeText,
} from "../../../runtime/field-types/index.js";
import { badDefault, modifiersConflict } from "../../diagnostics/schema/fields.js";
import { didYouMean, replaceWith } from "../../diagnostics/schema/wording.js";
import type { Field } from "../../schema/schema.js";
import type { Span } from "../../text/source.js";
import { FOREIGN_DEFAULTS } from "../syntax/foreign-syntax.js";
import type { DefaultClause, FieldColumn } from "../syntax/tree.js";
import type { Catalog } from "./catalog.js";

const CALL_TYPES = { now: "timestamp", uuid: "string" } as const;

/** What a field has to say about an insert that leaves it out. */
export function resolveDefault(
  catalog: Catalog,
  field: Field,
  column: FieldColumn,
): Pick<Field, "default" | "required"> {
  const { required, default: clause } = column;
  const [first, second] = Object.entries({
    identity: field.identity ? column.identity : undefined,
    derived: field.derived ? column.derived : undefined,
    default: clause?.span,
    required,
  }).filter((entry): entry is [string, Span] => entry[1] !== undefined);
  if (second) {
    catalog.report(modifiersConflict(second[1], field.name, first[0], second[0]));
    return {};
  }
  if (required) return { required: true };
  if (!clause || !column.type) return {};
  const resolved =
    clause.kind === "call" ? resolveCall(catalog, field, clause) : resolveValue(catalog, field, clause);
  return resolved ? { default: resolved } : {};
}

function resolveCall(
  catalog: Catalog,
  field: Field,
  { name, span }: Extract<DefaultClause, { kind: "call" }>,
): Default | undefined {
  if (name !== "now" && name !== "uuid") return void reportUnknown(catalog, name, `${name}()`, span);
  if (field.type === CALL_TYPES[name] && !field.array) return { kind: name };
  const message = `${name}() gives a ${CALL_TYPES[name]}, and '${field.name}' is of type ${typeText(field)}.`;
  return void catalog.report(badDefault(span, { message, hint: `Make the field a ${CALL_TYPES[name]}.` }));
}

function reportUnknown(catalog: Catalog, key: string, written: string, span: Span): void {
  const message = `${written} cannot be a default, which is a literal, now() or uuid().`;
  const instead = FOREIGN_DEFAULTS.get(key);
  if (!instead)
    return catalog.report(
      badDefault(span, { message, hint: "Put text in quotes. A rule can compute anything else." }),
    );
  const hint = instead === "identity" ? "Write 'identity' in place of the default." : `Write '${instead}'.`;
  catalog.report(
    badDefault(span, { message, hint, fixes: instead === "identity" ? [] : replaceWith(span, instead) }),
  );
}

function resolveValue(
  catalog: Catalog,
  field: Field,
  { value, words: [word], span }: Extract<DefaultClause, { kind: "value" }>,
): Default | undefined {
  if (word && !field.values)
    return void reportUnknown(catalog, word.text.toLowerCase(), `'${word.text}'`, word.span);
  const fitted = fitFor(field)(mapElements<unknown>(field, value, (element) => interpret(field, element)));
  if (fitted !== undefined) return { kind: "value", json: JSON.stringify(jsonOf(field, fitted)) };
  const expected = field.type === "json" ? "JSON in quotes, such as '{}' or '\"text\"'" : expectation(field);
  const advice = word && field.values && didYouMean(word, field.values);
  return void catalog.report(
    badDefault(span, { message: `'${field.name}' cannot start as this: it takes ${expected}.`, ...advice }),
  );
}

/** What a literal means for a field of this type. */
function interpret({ type }: Field, literal: unknown): unknown {
  if (typeof literal === "bigint") return isWide(type) ? literal : Number(literal);
  if (type !== "json" || typeof literal !== "string") return literal;
  try {
    return JSON.parse(literal);
  } catch {
    return undefined;
  }
}
