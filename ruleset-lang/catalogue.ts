import * as decoding from "../decode.js";
import * as limits from "../limits.js";
import type { CatalogueEntry } from "./diagnostic.js";
import * as rulesetNames from "./ruleset/names.js";
import * as paths from "./ruleset/paths.js";
import * as rules from "./ruleset/rules.js";
import * as statements from "./ruleset/statements.js";
import * as rulesetSyntax from "./ruleset/syntax.js";
import * as indexes from "./schema/indexes.js";
import * as schemaNames from "./schema/names.js";
import * as relationships from "./schema/relationships.js";
import * as schemaSyntax from "./schema/syntax.js";

const MODULES: readonly object[] = [
  ...[limits, decoding],
  ...[schemaSyntax, schemaNames, relationships, indexes],
  ...[rulesetSyntax, rules, rulesetNames, paths, statements],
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
