import type { Construct, Exits, Row } from "../../../ruleset-lang/analysis/model/plan.js";
import type { RulePlan } from "../../../ruleset-lang/analysis/model/result.js";
import type { Rewriter } from "./rewriter.js";
import { type FileNames, RowNames } from "./names.js";
import { follow } from "./steps.js";

/** How each kind of construct is printed. It is called with the editor at the construct's start. */
export type Printers = { readonly [Each in Construct as Each["kind"]]: Print<Each> };
type Print<Each> = (construct: Each, printer: RulePrinter) => void;

/** Goes through the body of one rule, keeping its text and printing the constructs that it comes to. */
export class RulePrinter {
  readonly rows: RowNames;
  /** The fields and links that the rule uses as properties. */
  readonly members = new Set<string>();
  /** The array fields whose elements it writes. */
  readonly editedArrays = new Set<string>();
  private readonly exits = new Map<Exits, number>();
  private next = 0;

  constructor(
    readonly rewriter: Rewriter,
    readonly names: FileNames,
    readonly rule: RulePlan,
    private readonly printers: Printers,
  ) {
    this.rows = new RowNames(names, rule);
    for (const construct of rule.constructs!) {
      if (construct.kind !== "path" || !construct.member) continue;
      this.members.add(construct.member.text);
      if (construct.view === "elements") this.editedArrays.add(construct.member.text);
    }
  }

  /** Prints the source up to `end`. Constructs in text that was dropped are dropped with it. */
  through(end: number): void {
    const { rewriter } = this;
    for (let construct; (construct = this.rule.constructs![this.next]) && construct.start < end;) {
      this.next++;
      if (construct.start < rewriter.position) continue;
      rewriter.keep(construct.start);
      (this.printers[construct.kind] as Print<Construct>)(construct, this);
    }
    rewriter.keep(end);
  }

  /** A row's variable, or the way to an optional row. Only a rule with a mistake uses any other that is not open. */
  row(row: Row): string {
    return this.rows.find(row) ?? (row.isOptional ? follow(row, this) : this.mistake);
  }

  /** A variable of any type, so that a mistake that has been reported causes no further errors. */
  get mistake(): string {
    return this.names.fresh("$mistake");
  }

  label(exits: Exits, keyword: "break" | "continue"): string {
    if (!this.exits.has(exits)) this.exits.set(exits, this.exits.size + 1);
    return this.names.fresh(`$${keyword === "break" ? "rows" : "next"}${this.exits.get(exits)}`);
  }
}
