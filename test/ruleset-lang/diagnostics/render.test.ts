import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { type Renderable, renderDiagnostics } from "../../../ruleset-lang/diagnostics/render.js";
import { suggest } from "../../../ruleset-lang/diagnostics/suggest.js";

const at = (file: string, text: string, word: string) => {
  const start = text.indexOf(word);
  return { file, start, end: start + word.length };
};
const shown = (text: string, word: string) =>
  renderDiagnostics([{ code: 1, severity: "error", message: "m", span: at("f", text, word) }], {
    readText: () => text,
    pretty: true,
  })
    .split("\n")
    .slice(2, 4)
    .map((line) => line.slice(7));

const files: Record<string, string> = {
  "/p/a.ruleset": "\r\n  prize = 1;",
  "/p/a.ddl": "table item (price int8)",
};
const options = { readText: (file: string) => files[file], displayName: (file: string) => file.slice(3) };
const diagnostic: Renderable = {
  code: 73001,
  severity: "warning",
  message: "Odd.",
  hint: "One.\nTwo.",
  span: at("/p/a.ruleset", files["/p/a.ruleset"], "prize"),
  related: [{ span: at("/p/a.ddl", files["/p/a.ddl"], "price"), message: "Here." }],
};

test("the plain form starts as tsc's does", () => {
  const placeless: Renderable = { prefix: "TS", code: 5023, severity: "error", message: "No.\n  Because." };
  expect(renderDiagnostics([diagnostic, placeless], options).split("\n")).toEqual([
    "a.ruleset(2,3): warning RW73001: Odd.",
    "  hint: One.",
    "        Two.",
    "  a.ddl(1,13): Here.",
    "error TS5023: No.",
    "  Because.",
    "",
  ]);
});

test("colour changes nothing but colour", () => {
  const coloured = renderDiagnostics([diagnostic], { ...options, pretty: true, color: true });
  expect(coloured).toContain("\x1b[1;33m^^^^^");
  expect(stripVTControlCharacters(coloured)).toBe(
    renderDiagnostics([diagnostic], { ...options, pretty: true }),
  );
});

test.each([
  ["\t\tx", 8],
  ["😀x", 2],
  ["👩‍👩‍👧 ❤️x", 5],
  ["患者x", 4],
  ["e\u0301x", 1],
])("the underline in %j starts at cell %i", (text, cell) => {
  expect(shown(text, "x")[1]).toBe(`${" ".repeat(cell)}^`);
});

test("a long line is cut round the place, and a long span at the end of its line", () => {
  const [line, underline] = shown(`${"a".repeat(9000)}XY${"b".repeat(9000)}`, "XY");
  expect(line.length).toBeLessThan(300);
  expect(underline.indexOf("^^")).toBe(line.indexOf("XY"));
  expect(shown("a bc\nde", "bc\nde")).toEqual(["a bc", "  ^^"]);
});

test("control characters in a source never reach the terminal", () => {
  expect(shown("\x1b[2J x", "x")[0]).toBe("\ufffd[2J x");
});

test.each([
  ["prize", "price"],
  ["pirce", "price"],
  ["isOpen", "is_open"],
  ["ID", "id"],
  ["shelfs", "shelf"],
  ["x", undefined],
  ["owner", undefined],
])("%s suggests %s", (name, expected) => {
  expect(suggest(name, ["id", "y", "is_open", "price", "shelves", "shelf"])).toBe(expected);
});
