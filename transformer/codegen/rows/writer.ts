import type { Span } from "../../../ruleset-lang/text/source.js";
import type { Mapping } from "../translation.js";

/** A name in the output that stands for one in the schema. */
export interface Name {
  readonly text: string;
  readonly span: Span;
}

/** Collects a module's lines, and where the schema's names ended up in them. */
export class ModuleWriter {
  text = "";
  readonly mappings: Mapping[] = [];

  /** A template tag that writes one line. */
  readonly line = (literals: TemplateStringsArray, ...values: (string | number | Name)[]): void => {
    values.forEach((value, i) => {
      this.text += literals[i];
      if (typeof value === "object") this.name(value);
      else this.text += value;
    });
    this.text += `${literals[values.length]}\n`;
  };

  /** The user's comment stays text: it cannot end ours early, or turn into a tag that tsc acts on. */
  doc(indent: string, doc: string | undefined): void {
    if (!doc) return;
    const lines = doc
      .replaceAll("*/", "*\\/")
      .replace(/@(?=internal|ts-|jsx)/g, "&#64;")
      .split(/\r\n|[\n\r\u2028\u2029]/);
    const body =
      lines.length === 1 ? ` ${lines[0]}` : `${lines.map((l) => `\n${indent} * ${l}`).join("")}\n${indent}`;
    this.text += `${indent}/**${body} */\n`;
  }

  private name({ text, span }: Name): void {
    this.mappings.push({
      kind: "name",
      source: span.start,
      sourceLength: span.end - span.start,
      generated: this.text.length,
      generatedLength: text.length,
    });
    this.text += text;
  }
}
