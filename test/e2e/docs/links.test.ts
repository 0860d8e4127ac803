import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { anchorsOf, PAGES, readPage, relativeLinksOf, root } from "./pages.js";

function resolves(page: string, link: string): boolean {
  const [path, anchor] = decodeURI(link).split("#");
  const target = path ? posix.join(posix.dirname(page), path) : page;
  if (!existsSync(join(root, target))) return false;
  return !anchor || !target.endsWith(".md") || anchorsOf(readPage(target)).includes(anchor);
}

test.each(PAGES)("the links of %s resolve", (page) => {
  expect(relativeLinksOf(readPage(page)).filter((link) => !resolves(page, link))).toEqual([]);
});

test("a missing file or heading is noticed", () => {
  const text = '[a](schemas.md#links), [b](schemas.md#gone), `[c](code.md)`, <img src="gone.png">';
  const broken = relativeLinksOf(text).filter((link) => !resolves("docs/page.md", link));
  expect(broken).toEqual(["schemas.md#gone", "gone.png"]);
});
