/** A file's name and decoded text. */
export interface SourceText {
  readonly file: string;
  readonly text: string;
}

/**
 * Gives the text of an imported `.ddl` file, or `undefined` if there is none. A relative import arrives
 * joined to the importer's folder. An import from a package arrives as written, and the answer may then
 * say which file it resolved to.
 */
export type ReadSchema = (path: string, importer: string) => string | SourceText | undefined;

/** A stretch of a file, in UTF-16 offsets into its decoded text. `end` is exclusive. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

/** A name as it is written, and where. */
export interface Name {
  readonly text: string;
  readonly span: Span;
}
