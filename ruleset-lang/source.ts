/** A file's name and decoded text. */
export interface SourceText {
  readonly file: string;
  readonly text: string;
}

/** A stretch of a file, in UTF-16 offsets into its decoded text. `end` is exclusive. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}
