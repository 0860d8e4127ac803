import type { CodeInformation, CodeMapping, IScriptSnapshot, VirtualCode } from "@volar/language-core";
import type { Analysis } from "../../../ruleset-lang/analysis/model/result.js";
import type { ParsedSchema } from "../../../ruleset-lang/ddl/parse.js";
import type { Diagnostic } from "../../../ruleset-lang/diagnostics/diagnostic.js";
import { translateWithAnalysis } from "../../translate.js";
import type { Mapping, ReadSchema, Translation } from "../../codegen/translation.js";

const ALL_FEATURES: CodeInformation = {
  verification: true,
  completion: true,
  semantic: true,
  navigation: true,
};

/** A schema or ruleset as Volar holds it: the text itself, with its translation embedded. */
export class DialectCode implements VirtualCode {
  readonly id = "source";
  readonly languageId: string;
  readonly text: string;
  readonly mappings: CodeMapping[];
  readonly embeddedCodes: [VirtualCode];
  readonly translation: Translation;
  readonly parsed: ParsedSchema | undefined;
  readonly analysis: Analysis | undefined;
  /** Our diagnostics that were shown in place of a type error, by offset. Their quick fixes are offered too. */
  readonly explained = new Map<number, Diagnostic>();

  constructor(
    readonly file: string,
    readonly snapshot: IScriptSnapshot,
    readonly readSchema: ReadSchema,
  ) {
    this.text = snapshot.getText(0, snapshot.getLength());
    const { translation, parsed, analysis } = translateWithAnalysis(file, this.text, readSchema);
    [this.translation, this.parsed, this.analysis] = [translation, parsed, analysis];
    this.languageId = parsed ? "ddl" : "ruleset";
    const data = { ...ALL_FEATURES, structure: true };
    this.mappings = [{ sourceOffsets: [0], generatedOffsets: [0], lengths: [this.text.length], data }];
    // In a ruleset, TypeScript answers only for code that was copied unchanged. In a schema, its definitions
    // of row classes and properties are mapped back to the names that declare them.
    const mappings = parsed
      ? toVolar(translation.mappings, "name", { navigation: true })
      : toVolar(translation.mappings, "verbatim", ALL_FEATURES);
    this.embeddedCodes = [
      { id: "typescript", languageId: "typescript", snapshot: new Snapshot(translation.text), mappings },
    ];
  }
}

function toVolar(mappings: readonly Mapping[], kind: Mapping["kind"], data: CodeInformation): CodeMapping[] {
  return mappings
    .filter((mapping) => mapping.kind === kind)
    .map(({ source, sourceLength, generated, generatedLength }) => ({
      sourceOffsets: [source],
      lengths: [sourceLength],
      generatedOffsets: [generated],
      generatedLengths: [generatedLength],
      data,
    }));
}

/** A text that tells TypeScript what has changed, so that a keystroke does not have the whole file parsed again. */
class Snapshot implements IScriptSnapshot {
  constructor(private readonly text: string) {}

  getText(start: number, end: number): string {
    return this.text.slice(start, end);
  }

  getLength(): number {
    return this.text.length;
  }

  getChangeRange(old: IScriptSnapshot): ReturnType<IScriptSnapshot["getChangeRange"]> {
    const [before, { text }] = [old.getText(0, old.getLength()), this];
    const most = Math.min(before.length, text.length);
    let [start, tail] = [0, 0];
    while (start < most && before.charCodeAt(start) === text.charCodeAt(start)) start++;
    while (
      start + tail < most &&
      before.charCodeAt(before.length - 1 - tail) === text.charCodeAt(text.length - 1 - tail)
    )
      tail++;
    return { span: { start, length: before.length - tail - start }, newLength: text.length - tail - start };
  }
}
