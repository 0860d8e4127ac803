// The tables, fields, links and tags that schemas and rulesets name.
import {
  type Reference,
  type Tag,
  type Target,
  targetOf,
} from "../../../ruleset-lang/analysis/model/result.js";
import type { Field, Link, Table } from "../../../ruleset-lang/schema/schema.js";
import type { Span } from "../../../ruleset-lang/text/source.js";
import type { DialectCode } from "./dialect-code.js";

/** A place that names something. A rename puts `prefix` and `suffix` round the new name. */
export interface Use extends Span {
  readonly prefix?: string | undefined;
  readonly suffix?: string | undefined;
  /** It names a table by its row class. */
  readonly isClass?: boolean;
}

const cache = new WeakMap<DialectCode, readonly Reference[]>();

/** In the order of the text. */
export function referencesIn(code: DialectCode): readonly Reference[] {
  if (!cache.has(code)) cache.set(code, code.analysis?.references ?? schemaReferences(code));
  return cache.get(code)!;
}

export function referenceAt(code: DialectCode, offset: number): Reference | undefined {
  return referencesIn(code).findLast(({ start, end }) => start <= offset && offset <= end);
}

export function declarationOf(target: Target, file: string): Span {
  const symbol = symbolOf(target);
  return "span" in symbol ? symbol.span : { file, start: symbol.name.start, end: symbol.name.end };
}

export function symbolOf(target: Target): Table | Field | Link | Tag {
  return target.kind === "table"
    ? target.table
    : target.kind === "field"
      ? target.field
      : target.kind === "link"
        ? target.link
        : target.tag;
}

/** Each file has its own parse of a schema, so symbols are compared by where they are declared. */
export function usesIn(codes: readonly DialectCode[], declaration: Span): Use[] {
  return codes.flatMap((code) =>
    referencesIn(code).flatMap((reference) => {
      const { file, start } = declarationOf(reference, code.file);
      if (file !== declaration.file || start !== declaration.start) return [];
      return {
        file: code.file,
        start: reference.start,
        end: reference.end,
        ...shorthandAffixes(code, reference),
      };
    }),
  );
}

/** In `{ price }` the half that is not being renamed has to be written out. */
function shorthandAffixes(
  { text, analysis }: DialectCode,
  reference: Reference,
): Pick<Use, "prefix" | "suffix"> {
  if (!reference.isShorthand) return {};
  const name = text.slice(reference.start, reference.end);
  const isValue = analysis!.rulesets.some(({ rules }) =>
    rules.some(({ constructs = [] }) =>
      constructs.some((each) => each.kind === "path" && each.start === reference.start),
    ),
  );
  const halves = analysis!.references.filter(({ start }) => start === reference.start);
  if (halves.length === 1) return isValue ? { prefix: `${name}: ` } : { suffix: `: ${name}` };
  // The key is met first, since an insert is planned before its arguments.
  if (symbolOf(halves[0]) === symbolOf(halves[1])) return {};
  return halves[0] === reference ? { suffix: `: ${name}` } : { prefix: `${name}: ` };
}

function schemaReferences({ parsed }: DialectCode): Reference[] {
  const targets = new Map<object, Target>();
  for (const table of parsed!.schema.tables) {
    targets.set(table, { kind: "table", table });
    for (const member of [...table.fields, ...table.links]) targets.set(member, targetOf({ table, member }));
  }
  return parsed!.references
    .flatMap(({ span: { start, end }, target }) =>
      targets.has(target) ? { start, end, ...targets.get(target)! } : [],
    )
    .sort((a, b) => a.start - b.start);
}
