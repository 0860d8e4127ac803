// A compiled rule carries only its file's base name and its line, so the file has to be looked for.

import { readdir, readFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import type { RulesetType, RuleType } from "../../rules/rule.js";
import type { Subscription } from "../../rules/subscription.js";
import type { Source } from "./protocol.js";

const MAX_FOLDERS = 5000;

type Lines = readonly string[];

export class Sources {
  private readonly files = new Map<RulesetType, Promise<Lines | undefined>>();

  /** Reads a ruleset's file once, so that editing it later does not change what is shown. */
  linesOf(ruleset: RulesetType): Promise<Lines | undefined> {
    if (!this.files.has(ruleset)) this.files.set(ruleset, find(ruleset));
    return this.files.get(ruleset)!;
  }

  async of({ ruleset, rule }: Subscription): Promise<Source> {
    const lines = await this.linesOf(ruleset);
    if (!lines) return { text: compiledCode(rule) };
    const others = ruleset.rules.map(({ line }) => line - 1);
    const start = rule.line - 1;
    let first = start;
    while (first > 0 && /^\s*(\/\/|\/\*|\*)/.test(lines[first - 1]) && !others.includes(first - 1)) first--;
    const end = endOf(lines, start, others.find((line) => line > start) ?? lines.length);
    return { text: outdent(lines.slice(first, end), 0), line: first + 1 };
  }
}

/** A formula, check or condition has a function for each of its parts. */
function compiledCode(rule: RuleType): string {
  const { evaluate, message, onHolding, onFailing } = rule as RuleType & Record<string, unknown>;
  const parts = evaluate ? [evaluate, message, onHolding, onFailing].filter(Boolean) : [rule.body];
  return parts.map((part) => outdent(String(part).split("\n"), 1)).join("\n");
}

/** The first file of the right name that holds the ruleset, nearest to the program's entry file first. */
async function find(ruleset: RulesetType): Promise<Lines | undefined> {
  const seen = new Set<string>();
  for (const root of await roots()) {
    const queue = [root];
    for (const folder of queue) {
      if (seen.size >= MAX_FOLDERS) return undefined;
      if (seen.size === seen.add(folder).size) continue;
      for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
        const path = join(folder, entry.name);
        if (entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name)) queue.push(path);
        if (entry.name !== ruleset.file || !entry.name.endsWith(".ruleset")) continue;
        const lines = await readFile(path).then(decode, () => []);
        if (declaresRuleset(lines, ruleset)) return lines;
      }
    }
  }
  return undefined;
}

/** The entry file's folder and those above it within its package, and then the working folder. */
async function roots(): Promise<string[]> {
  const above: string[] = [];
  for (
    let folder = dirname(resolve(process.argv[1] ?? "entry"));
    !above.includes(folder);
    folder = dirname(folder)
  ) {
    above.push(folder);
    const names = await readdir(folder).catch((): string[] => []);
    if (names.includes("package.json")) return [...above, process.cwd()];
  }
  return [above[0], process.cwd()];
}

/** Whether this is the file that was compiled, and not another of the same name or a version whose rules have moved. */
function declaresRuleset(lines: Lines, { name, rules }: RulesetType): boolean {
  const words = new Set(lines.flatMap((line) => (line.includes("ruleset") ? line.split(/[\s:{;/]+/) : [])));
  return (
    words.has(name) &&
    rules.every(({ line, name, trigger }) => {
      const text = lines[line - 1] ?? "";
      // A rule without a label is named by a number, and a formula by its table and field.
      return /^\d|\./.test(name) ? text.includes(trigger) || /^\s*{|{.*@/.test(text) : text.includes(name);
    })
  );
}

/** The line after a rule's end. It lies before `limit`, the ruleset's closing brace and any trailing comments. */
function endOf(lines: Lines, start: number, limit: number): number {
  const depth = indentOf(lines[start]);
  for (let i = start + 1; i < limit; i++) {
    if (lines[i].startsWith("}") && depth > 0) limit = i;
    else if (/^\s*ruleset\s/.test(lines[i]) && indentOf(lines[i]) <= depth) limit = i;
  }
  while (limit > start + 1 && /^\s*($|\/\/|\/\*|\*)/.test(lines[limit - 1])) limit--;
  return limit;
}

function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}

/** Takes off the indentation that the lines from `from` on have in common. */
function outdent(lines: Lines, from: number): string {
  const depths = lines.slice(from).flatMap((line) => (line.trim() ? [indentOf(line)] : []));
  const depth = depths.reduce((a, b) => Math.min(a, b), Infinity);
  return lines.map((line, i) => (i < from ? line : line.slice(depth))).join("\n");
}

/** UTF-16 shows in its byte-order mark, or else in the zero byte of its first character. */
function decode(bytes: Uint8Array): Lines {
  const [a, b] = bytes;
  const encoding = a === 0xff || b === 0 ? "utf-16le" : a === 0xfe || a === 0 ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes).split(/\r\n|[\n\r\u2028\u2029]/);
}
