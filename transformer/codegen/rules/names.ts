import type { Row } from "../../../ruleset-lang/analysis/model/plan.js";
import type { Analysis, RulePlan } from "../../../ruleset-lang/analysis/model/result.js";
import type { Schema, Table } from "../../../ruleset-lang/schema/schema.js";
import { words } from "../../../ruleset-lang/syntax/token.js";

const RESERVED = words(
  "arguments await break case catch class const continue debugger default delete do else enum eval export " +
    "exports extends false finally for function if implements import in instanceof interface let new null " +
    "package private protected public return rule_context static super switch this throw true try typeof " +
    "undefined var void while with yield async of",
);

/** The names that a file's generated code uses. Each has a `$`, and none is written anywhere in the file. */
export class FileNames {
  readonly runtime: string;
  private readonly modules = new Map<Schema, string>();

  constructor(private readonly analysis: Analysis) {
    this.runtime = this.fresh("$rw");
    analysis.imports.forEach(({ schema }, i) => this.modules.set(schema, this.fresh(`$db${i || ""}`)));
  }

  fresh(name: string): string {
    while (this.analysis.syntax?.dollarNames.has(name)) name += "$";
    return name;
  }

  module(schema: Schema): string {
    return this.modules.get(schema)!;
  }

  rowClass(table: Table): string {
    return `${this.module(this.analysis.vocabulary.schemaOf(table))}.${table.className}`;
  }
}

/** The variables of a rule's open rows. Each has its tag's or table's name if it can, as a debugger shows it. */
export class RowNames {
  private readonly variables = new Map<Row, string>();
  private readonly taken = new Set<string>();

  constructor(
    private readonly file: FileNames,
    private readonly rule: RulePlan,
  ) {}

  /** @param isUsed without it the name starts with `_`, which `noUnusedLocals` passes over */
  open(row: Row, isUsed = true): string {
    const stem = isUsed ? row.name : `_${row.name}`;
    const isPlain = isUsed && !RESERVED.has(stem) && !this.rule.declares(stem);
    let name = isPlain ? stem : this.file.fresh(`${stem}$1`);
    for (let count = 2; this.taken.has(name); count++) name = this.file.fresh(`${stem}$${count}`);
    this.variables.set(row, name);
    this.taken.add(name);
    return name;
  }

  close(rows: readonly Row[]): void {
    for (const row of rows) {
      this.taken.delete(this.variables.get(row)!);
      this.variables.delete(row);
    }
  }

  /** `undefined` if the row is not open. */
  find(row: Row): string | undefined {
    return this.variables.get(row);
  }
}
