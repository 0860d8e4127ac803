import * as decoding from "./source-files/decode.js";
import * as limits from "./source-files/limits.js";
import type { CatalogueEntry } from "./diagnostics/diagnostic.js";
import * as formulas from "./diagnostics/ruleset/formulas.js";
import * as rulesetNames from "./diagnostics/ruleset/names.js";
import * as ordering from "./diagnostics/ruleset/ordering.js";
import * as paths from "./diagnostics/ruleset/paths.js";
import * as rowWarnings from "./diagnostics/ruleset/row-warnings.js";
import * as rules from "./diagnostics/ruleset/rules.js";
import * as statements from "./diagnostics/ruleset/statements.js";
import * as rulesetSyntax from "./diagnostics/ruleset/syntax.js";
import * as valueWarnings from "./diagnostics/ruleset/value-warnings.js";
import * as constraints from "./diagnostics/schema/constraints.js";
import * as fields from "./diagnostics/schema/fields.js";
import * as indexes from "./diagnostics/schema/indexes.js";
import * as schemaNames from "./diagnostics/schema/names.js";
import * as relationships from "./diagnostics/schema/relationships.js";
import * as schemaSyntax from "./diagnostics/schema/syntax.js";

const MODULES: readonly object[] = [
  ...[limits, decoding],
  ...[schemaSyntax, schemaNames, relationships, constraints, indexes, fields],
  ...[rulesetSyntax, rules, rulesetNames, paths, statements, ordering, formulas],
  ...[rowWarnings, valueWarnings],
];

/** Every diagnostic, in the order of the codes. */
export const catalogue: readonly CatalogueEntry[] = MODULES.flatMap((module): unknown[] =>
  Object.values(module),
)
  .filter(isEntry)
  .sort((a, b) => a.code - b.code);

function isEntry(value: unknown): value is CatalogueEntry {
  return typeof value === "function" && "code" in value;
}
