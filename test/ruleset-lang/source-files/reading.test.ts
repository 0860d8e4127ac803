import ts from "typescript";
import { describe, expect, test } from "vitest";
import { parseSchema } from "../../../ruleset-lang/ddl/parse.js";
import { decodeSource } from "../../../ruleset-lang/source-files/decode.js";
import { LineMap } from "../../../ruleset-lang/text/lines.js";
import { EVERYTHING, plain, schemaOf } from "../ddl/support.js";

const utf8 = (text: string) => Buffer.from(text);
const utf16le = (text: string) => Buffer.from(text, "utf16le");
const utf16be = (text: string) => utf16le(text).swap16();

describe.each<[string, (text: string) => Uint8Array]>([
  ["UTF-8 with a mark", (text) => utf8(`\ufeff${text}`)],
  ["UTF-16LE with a mark", (text) => utf16le(`\ufeff${text}`)],
  ["UTF-16BE with a mark", (text) => utf16be(`\ufeff${text}`)],
  ["UTF-16LE", utf16le],
  ["UTF-16BE", utf16be],
  ["CRLF", (text) => utf8(text.replaceAll("\n", "\r\n"))],
  ["CR", (text) => utf8(text.replaceAll("\n", "\r"))],
  ["tabs", (text) => utf8(text.replace(/^ {4}/gm, "\t"))],
  [
    "non-breaking spaces",
    (text) => utf8(text.replace(/^[^-/\n]+/gm, (code) => code.replaceAll(" ", "\u00a0"))),
  ],
  ["no final newline", (text) => utf8(text.trimEnd())],
  ["a comment on the last line", (text) => utf8(`${text}-- the end`)],
  ["no semicolons", (text) => utf8(text.replaceAll(";", " "))],
])("a schema saved with %s", (_, save) => {
  test("means the same", () => {
    const { text, diagnostics } = decodeSource("app.ddl", save(EVERYTHING));
    expect(diagnostics).toEqual([]);
    expect(plain(schemaOf(text))).toEqual(plain(schemaOf(EVERYTHING)));
  });

  test("has its mistakes in the same place", () => {
    const { text } = decodeSource("app.ddl", save("table a ()\n\ntable /* 😀 */ é (x int)\n"));
    const [{ span }] = parseSchema("app.ddl", text).diagnostics;
    expect(new LineMap(text).positionAt(span.start)).toEqual({ line: 2, column: 20 });
  });
});

test.each([
  ["Windows-1252", Buffer.from("table a ()\n-- café\n", "latin1"), 17, /not valid UTF-8.*Windows-1252/],
  ["a bad byte after a real U+FFFD", Buffer.from([...utf8("é\ufffd"), 0xff]), 2, /UTF-8/],
  ["UTF-8 cut short", utf8("-- 😀").subarray(0, 5), 3, /UTF-8/],
  ["UTF-16 cut short", utf16le("\ufefftable").subarray(0, 11), 4, /not valid UTF-16LE/],
  ["half a surrogate pair", utf16be("-- \ud83d and more"), 3, /not valid UTF-16BE/],
  ["UTF-32", Buffer.from(Uint32Array.from([0xfeff, 97]).buffer), 0, /UTF-32LE/],
  ["UTF-32 without a mark", Buffer.from(Uint32Array.from(utf8("table a ()")).buffer).swap32(), 0, /UTF-32BE/],
])("%s is refused at its place", (_, bytes, start, message) => {
  expect(decodeSource("app.ddl", bytes).diagnostics).toMatchObject([
    { code: 71003, span: { start }, message: expect.stringMatching(message) },
  ]);
});

test.each(["", "a", "x = '\0' // one zero byte", "\ufffd"])("%j is plain UTF-8", (text) => {
  expect(decodeSource("app.ddl", utf8(text))).toEqual({ text, diagnostics: [] });
});

test("a file of 8 MB is read, and a larger one is not", () => {
  const codes = (size: number) =>
    decodeSource("app.ddl", Buffer.alloc(size, " ")).diagnostics.map((d) => d.code);
  expect([codes(8 * 2 ** 20), codes(8 * 2 ** 20 + 1)]).toEqual([[], [71001]]);
});

test("lines are counted as TypeScript counts them", () => {
  const text = "a\r\nb\rc\n\n😀\u2028d\u0085e\u2029\n\r";
  const lines = new LineMap(text);
  const file = ts.createSourceFile("a.ts", text, ts.ScriptTarget.Latest);
  for (let offset = 0; offset <= text.length; offset++) {
    const { line, character } = file.getLineAndCharacterOfPosition(offset);
    expect(lines.positionAt(offset)).toEqual({ line, column: character });
    if (offset !== 2) expect(lines.offsetAt({ line, column: character })).toBe(offset);
  }
  expect(lines.offsetAt({ line: 0, column: 99 })).toBe(1);
  expect(lines.offsetAt({ line: 99, column: 0 })).toBe(text.length);
});
