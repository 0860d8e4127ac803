import type { Diagnostic } from "../../ruleset-lang/diagnostics/diagnostic.js";
export type { ReadSchema } from "../../ruleset-lang/text/source.js";

/** Ties a stretch of the output to the stretch of the source that it came from. */
export interface Mapping {
  /**
   * - `verbatim`: the same text on both sides, so offsets inside it correspond one to one.
   * - `name`: an identifier that stands for a differently spelt name, such as a table's row variable.
   * - `generated`: our own code. Anything inside it belongs to the source stretch as a whole.
   */
  readonly kind: "verbatim" | "name" | "generated";
  readonly source: number;
  readonly sourceLength: number;
  readonly generated: number;
  readonly generatedLength: number;
}

export interface Translation {
  /** A TypeScript module. There is one even when the source has mistakes, so that checking can go on. */
  readonly text: string;
  /** In output order, without overlap in the output. A source stretch may appear more than once. */
  readonly mappings: readonly Mapping[];
  /** The file's own mistakes. Those of a schema are reported when that schema is translated. */
  readonly diagnostics: readonly Diagnostic[];
  /** The `.ddl` files that the result depends on, whether or not they were found. */
  readonly schemas: readonly string[];
  /** @internal Better words for one of TypeScript's errors, given its code and its place in the source. */
  readonly explain?: (code: number, start: number, end: number) => Diagnostic | undefined;
}
