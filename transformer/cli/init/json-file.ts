import { readFileSync } from "node:fs";
import jsonc from "jsonc-parser";
import { LineMap } from "../../../ruleset-lang/text/lines.js";
import { displayName } from "../../project/report.js";
import { readSource } from "../../project/sources.js";
import { InputError } from "../common/errors.js";
import { findNode, withValue } from "./json-edit.js";

/** What is to be written to a file, and a few words on it for the user. */
export interface Change {
  readonly file: string;
  readonly content: string | Uint8Array;
  readonly note: string;
}

/** A JSON file, perhaps with comments, edited so that all else in it stays as it was. */
export class JsonFile {
  private readonly file: string;
  private readonly original: string;
  private readonly edited = new Set<string>();
  private text: string;

  constructor(file: string) {
    const { text = "", diagnostics = [] } = readSource(file) ?? {};
    if (diagnostics.length > 0) throw new InputError(`${displayName(file)}: ${diagnostics[0].message}`);
    this.file = file;
    this.text = this.original = text;

    const errors: jsonc.ParseError[] = [];
    const value: unknown = jsonc.parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors.length > 0) this.refuse(errors[0].offset, "this is not valid JSON");
    if (value !== undefined && !isObject(value)) this.refuse(0, "this should be an object");
  }

  get(...path: jsonc.JSONPath): unknown {
    const node = findNode(this.text, path);
    return node && jsonc.getNodeValue(node);
  }

  /** The items of an array, or `undefined` if there is none at this path. */
  list(...path: jsonc.JSONPath): Record<string, unknown>[] | undefined {
    const node = findNode(this.text, path);
    if (!node || node.type === "null") return undefined;
    if (node.type !== "array") this.refuse(node.offset, `"${path.join(".")}" should be an array`);
    return jsonc.getNodeValue(node).map((item: unknown) => (isObject(item) ? item : {}));
  }

  /** A last step of -1 appends to an array. */
  set(path: jsonc.JSONPath, value: unknown): void {
    const parent = findNode(this.text, path.slice(0, 1));
    if (path.length > 1 && parent && !parent.children)
      this.refuse(parent.offset, `"${path[0]}" should be an object`);
    this.text = withValue(this.text, path, value);
    this.edited.add(path.filter((step) => typeof step === "string").join("."));
  }

  changes(): Change[] {
    if (this.text === this.original) return [];
    return [{ file: this.file, content: this.encoded(), note: [...this.edited].join(", ") }];
  }

  /** In the encoding that the file's byte-order mark names, with that mark. */
  private encoded(): string | Uint8Array {
    const marked = `\ufeff${this.text}`;
    const [first] = readFileSync(this.file);
    if (first === 0xff) return Buffer.from(marked, "utf16le");
    if (first === 0xfe) return Buffer.from(marked, "utf16le").swap16();
    return first === 0xef ? marked : this.text;
  }

  private refuse(offset: number, problem: string): never {
    const { line, column } = new LineMap(this.text).positionAt(offset);
    throw new InputError(
      `${displayName(this.file)}(${line + 1},${column + 1}): ${problem}. Nothing was changed.`,
    );
  }
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
