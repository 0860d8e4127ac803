import type { Span } from "../text/source.js";

export type Severity = "error" | "warning";

/** Another place that explains a diagnostic, possibly in another file. */
export interface Related {
  readonly span: Span;
  readonly message: string;
}

/** An edit that corrects the mistake: `text` takes the place of `span`. */
export interface Fix {
  readonly title: string;
  readonly span: Span;
  readonly text: string;
}

export interface Diagnostic {
  /** Stable. Our commands print it as `RW<code>`, and tsc as `TS<code>`. */
  readonly code: number;
  readonly severity: Severity;
  readonly message: string;
  readonly hint?: string;
  readonly span: Span;
  readonly related: readonly Related[];
  readonly fixes: readonly Fix[];
}

/** What one occurrence of a diagnostic says. */
export type Wording = Pick<Diagnostic, "message" | "hint"> & Partial<Pick<Diagnostic, "related" | "fixes">>;

/** File names and their texts. */
export type ExampleFiles = Readonly<Record<string, string>>;

/** A diagnostic's entry on the reference page. */
export interface CatalogueEntry {
  /** 71xxx is about a file as a whole, 72xxx a schema, 73xxx a ruleset. TypeScript uses none of these. */
  readonly code: number;
  readonly severity: Severity;
  readonly title: string;
  readonly explanation: string;
  /** `failing` gives this diagnostic, and gives none once the files of `fixed` replace its own. */
  readonly example?: { readonly failing: ExampleFiles; readonly fixed: ExampleFiles };
}

export type DiagnosticFactory<Args extends unknown[]> = CatalogueEntry &
  ((span: Span, ...args: Args) => Diagnostic);

/** Defines a diagnostic once: the result both reports it and documents it. */
export function defineDiagnostic<Args extends unknown[]>(
  entry: CatalogueEntry,
  word: (...args: Args) => Wording,
): DiagnosticFactory<Args> {
  const { code, severity } = entry;
  const report = (span: Span, ...args: Args): Diagnostic => {
    const { related = [], fixes = [], ...words } = word(...args);
    return { code, severity, ...words, span, related, fixes };
  };
  return Object.assign(report, entry);
}
