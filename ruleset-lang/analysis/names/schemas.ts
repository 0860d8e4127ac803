import { parseSchema } from "../../ddl/parse.js";
import { noSchema, schemaNotFound } from "../../diagnostics/ruleset/rules.js";
import type { ReadSchema, SourceText } from "../../text/source.js";
import type { Name, Range, Report } from "../../syntax/tree.js";
import type { SchemaImport } from "../model/result.js";

/** The schemas of one ruleset file. */
export class SchemaLoader {
  readonly imports: SchemaImport[] = [];
  readonly dependencies = new Set<string>();
  /** False once a schema is missing. Every name in the rules is then in doubt. */
  isComplete = true;

  constructor(
    readonly file: string,
    readonly readSchema: ReadSchema,
    readonly report: Report,
  ) {}

  load(specifier: Name): void {
    const source = this.read(specifier.text);
    if (!source) {
      this.isComplete = false;
      this.report(schemaNotFound, specifier, specifier.text, /^[./]/.test(specifier.text));
    } else if (!this.imports.some(({ schema }) => schema.file === source.file)) {
      this.imports.push({ specifier: specifier.text, schema: parseSchema(source.file, source.text).schema });
    }
  }

  /** Reports that nothing is imported, with a fix if a schema lies where one usually does. */
  reportNone(at: Range, top: number): void {
    const sibling = `./${baseName(this.file).replace(/\.[^.]*$/, "")}.ddl`;
    this.isComplete = false;
    this.report(
      noSchema,
      at,
      top,
      [sibling, "./schema.ddl"].find((specifier) => this.read(specifier)),
    );
  }

  private read(specifier: string): SourceText | undefined {
    const path = /^\.\.?\//.test(specifier) ? beside(this.file, specifier) : specifier;
    const found = this.readSchema(path, this.file);
    const source = typeof found === "string" ? { file: path, text: found } : found;
    this.dependencies.add(source?.file ?? path);
    return source;
  }
}

export function baseName(file: string): string {
  return file.split(/[/\\]/).at(-1)!;
}

function beside(file: string, relative: string): string {
  const parts = file.split(/[/\\]/).slice(0, -1);
  for (const part of relative.split("/")) {
    const last = parts.at(-1);
    if (part === ".." && last && last !== ".." && last !== ".") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}
