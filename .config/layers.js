// Which folder may import which. A folder may use those that it lists, and whatever they may use.

/** Every folder of the source that holds code. */
const LAYERS = {
  // Small helpers that import nothing. The compiler shares them, and they lie here since the runtime ships alone.
  "runtime/util": [],
  // One description of each type of field, for the compiler and the runtime alike.
  "runtime/field-types": ["runtime/util"],

  "ruleset-lang/text": ["runtime/util"],
  "ruleset-lang/schema": ["ruleset-lang/text", "runtime/field-types"],
  "ruleset-lang/diagnostics": ["ruleset-lang/text"],
  "ruleset-lang/diagnostics/schema": ["ruleset-lang/diagnostics", "ruleset-lang/schema"],
  "ruleset-lang/diagnostics/ruleset": ["ruleset-lang/diagnostics/schema"],
  "ruleset-lang/source-files": ["ruleset-lang/diagnostics"],
  "ruleset-lang": ["ruleset-lang/diagnostics/ruleset", "ruleset-lang/source-files"],
  "ruleset-lang/ddl/syntax": ["ruleset-lang/diagnostics/schema", "ruleset-lang/source-files"],
  "ruleset-lang/ddl/catalog": ["ruleset-lang/ddl/syntax"],
  "ruleset-lang/ddl": ["ruleset-lang/ddl/catalog"],
  "ruleset-lang/syntax": ["ruleset-lang/diagnostics/ruleset", "ruleset-lang/source-files"],
  "ruleset-lang/analysis/model": ["ruleset-lang/ddl", "ruleset-lang/syntax"],
  "ruleset-lang/analysis/names": ["ruleset-lang/analysis/model"],
  "ruleset-lang/analysis/checks": ["ruleset-lang/analysis/names"],
  "ruleset-lang/analysis/paths": ["ruleset-lang/analysis/names"],
  "ruleset-lang/analysis/statements": ["ruleset-lang/analysis/paths"],
  "ruleset-lang/analysis/forms": ["ruleset-lang/analysis/statements"],
  "ruleset-lang/analysis": ["ruleset-lang/analysis/forms", "ruleset-lang/analysis/checks"],

  "transformer/codegen": ["ruleset-lang/analysis"],
  "transformer/codegen/rows": ["transformer/codegen"],
  "transformer/codegen/rules": ["transformer/codegen/rows"],
  transformer: ["transformer/codegen/rules"],
  "transformer/project": ["transformer"],
  "transformer/hosts/bundlers": ["transformer/project"],
  "transformer/hosts/node": ["transformer/project"],
  "transformer/hosts/ts7": ["transformer/project"],
  "transformer/hosts/tsc": ["transformer/project"],
  "transformer/editor/core": ["transformer/project"],
  "transformer/editor/features": ["transformer/editor/core"],
  "transformer/editor": ["transformer/editor/features"],
  "transformer/editor/vscode": ["transformer/project"],
  "transformer/cli/common": [],
  "transformer/cli/project": ["transformer/cli/common", "transformer/hosts/tsc"],
  "transformer/cli/init": ["transformer/cli/project"],
  "transformer/cli/run": ["transformer/cli/common", "transformer/hosts/node"],
  "transformer/cli/generate": ["transformer/cli/project"],
  "transformer/cli/graph": ["transformer/cli/project", "runtime/graph"],
  "transformer/cli/db": ["transformer/cli/common", "transformer/project", "runtime/admin"],
  "transformer/cli/db/shell": ["transformer/cli/db"],
  "transformer/cli/commands": [
    "transformer/cli/init",
    "transformer/cli/generate",
    "transformer/cli/graph",
    "transformer/cli/db/shell",
    "transformer/cli/run",
    "transformer/editor",
  ],
  "transformer/cli": ["transformer/cli/commands"],

  "runtime/common": ["runtime/util"],
  "runtime/tables": ["runtime/common", "runtime/field-types"],
  "runtime/rows": ["runtime/tables"],
  "runtime/api": ["runtime/rows"],
  "runtime/transactions": ["runtime/api"],
  "runtime/rules": ["runtime/transactions"],
  "runtime/engine": ["runtime/rules"],

  "runtime/formulas/reads": ["runtime/rules"],
  "runtime/formulas/aggregates": ["runtime/formulas/reads"],
  "runtime/formulas/expression": ["runtime/formulas/aggregates"],
  "runtime/formulas/derive": ["runtime/formulas/expression"],
  "runtime/formulas/when": ["runtime/formulas/expression"],
  "runtime/formulas": ["runtime/formulas/derive", "runtime/formulas/when"],

  "runtime/persistence": ["runtime/engine"],
  "runtime/persistence/snapshot": ["runtime/persistence"],
  "runtime/persistence/firings": ["runtime/persistence/snapshot"],
  "runtime/persistence/migration": ["runtime/persistence/firings"],
  "runtime/persistence/disk": ["runtime/persistence/migration"],

  "runtime/persistence/shared": ["runtime/persistence/migration"],
  "runtime/persistence/postgres": ["runtime/persistence/shared"],

  "runtime/admin": ["runtime/persistence/disk", "runtime/persistence/postgres"],

  "runtime/observe": ["runtime/engine", "runtime/formulas/reads"],
  "runtime/graph": ["runtime/observe"],
  "runtime/inspector/api": ["runtime/graph"],
  "runtime/inspector": ["runtime/inspector/api"],
  "runtime/inspector/page/common": ["runtime/inspector/api"],
  "runtime/inspector/page/parts": ["runtime/inspector/page/common"],
  "runtime/inspector/page/cascades": ["runtime/inspector/page/parts"],
  "runtime/inspector/page/rules": ["runtime/inspector/page/cascades"],
  "runtime/inspector/page/tables": ["runtime/inspector/page/parts"],
  "runtime/inspector/page": ["runtime/inspector/page/rules", "runtime/inspector/page/tables"],

  runtime: [
    "runtime/formulas",
    "runtime/persistence/disk",
    "runtime/persistence/postgres",
    "runtime/inspector",
  ],
};

/** The only parts of the runtime that code outside it may import. */
export const RUNTIME_ENTRIES = [
  "runtime/admin/index.js",
  "runtime/field-types/index.js",
  "runtime/graph",
  "runtime/util",
];

export default LAYERS;
