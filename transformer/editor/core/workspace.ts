import type { LanguageServiceContext, Location, Position } from "@volar/language-service";
import type ts from "typescript";
import { URI } from "vscode-uri";
import type { Span } from "../../../ruleset-lang/text/source.js";
import { sourceOffset } from "../../project/positions.js";
import { isDialect } from "../../project/sources.js";
import type { DialectCode } from "./dialect-code.js";
import { dialectCode } from "./language.js";

export type Document = ReturnType<LanguageServiceContext["documents"]["get"]>;

/** A place in a file as the user sees it. */
export interface Place {
  readonly file: string;
  readonly offset: number;
  readonly code: DialectCode | undefined;
}

/** One project's files, by path and offset rather than by Volar's URIs and positions. */
export class Workspace {
  /** @param showError tells the user why what they asked for is not done */
  constructor(
    private readonly context: LanguageServiceContext,
    readonly showError: (reason: string) => undefined,
  ) {}

  /** TypeScript's language service. For a schema or ruleset, its offsets are those of the translation. */
  get typescript(): ts.LanguageService {
    return this.context.inject<{ service(): ts.LanguageService }>("typescript/languageService" as "service")!;
  }

  code(file: string): DialectCode | undefined {
    return isDialect(file) ? dialectCode(this.context.language, this.uriOf(file)) : undefined;
  }

  /** Every schema and ruleset of the project. */
  codes(): DialectCode[] {
    return this.typescript
      .getProgram()!
      .getSourceFiles()
      .flatMap(({ fileName }) => this.code(fileName) ?? []);
  }

  /** The schema or ruleset whose own text the document is. */
  sourceIn(document: Document): DialectCode | undefined {
    const { file, part } = this.identify(document);
    return part === "source" ? this.code(file) : undefined;
  }

  /** The schema or ruleset whose translation the document is. */
  translatedIn(document: Document): DialectCode | undefined {
    const { file, part } = this.identify(document);
    return part === "typescript" ? this.code(file) : undefined;
  }

  placeOf(document: Document, position: Position): Place {
    const { file, part } = this.identify(document);
    const [code, offset] = [this.code(file), document.offsetAt(position)];
    return {
      file,
      code,
      offset: part === "typescript" ? (sourceOffset(code!.translation.mappings, offset) ?? 0) : offset,
    };
  }

  document(file: string): Document {
    const { id, languageId, snapshot } = this.context.language.scripts.get(this.uriOf(file))!;
    return this.context.documents.get(id, languageId, snapshot);
  }

  translationOf({ file, embeddedCodes: [{ id, languageId, snapshot }] }: DialectCode): Document {
    return this.context.documents.get(
      this.context.encodeEmbeddedDocumentUri(this.uriOf(file), id),
      languageId,
      snapshot,
    );
  }

  locate({ file, start, end }: Span): Location {
    const document = this.document(file);
    return { uri: document.uri, range: { start: document.positionAt(start), end: document.positionAt(end) } };
  }

  private identify(document: Document): { file: string; part: string | undefined } {
    const uri = URI.parse(document.uri);
    const [source = uri, part] = this.context.decodeEmbeddedDocumentUri(uri) ?? [];
    return { file: this.context.project.typescript!.uriConverter.asFileName(source), part };
  }

  private uriOf(file: string): URI {
    return this.context.project.typescript!.uriConverter.asUri(file);
  }
}
