import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { catalogue } from "../../../ruleset-lang/catalogue.js";
import { root } from "../../support/project.js";
import { typeErrors } from "../../support/type-errors.js";
import { diagnosticsOf, referencePage, report } from "./reference-page.js";

const examples = catalogue.flatMap(({ code, example }) => (example ? [{ code, ...example }] : []));

test("it has every diagnostic in the source, each under a code of its own", () => {
  const defined = ["ruleset-lang", "transformer"]
    .flatMap((top) => readdirSync(join(root, top), { recursive: true }).map((name) => `${top}/${name}`))
    .filter((name) => name.endsWith(".ts"))
    .flatMap((name) => readFileSync(join(root, name), "utf8").match(/(?<=\bcode: )7[123]\d{3}\b/g) ?? []);
  expect([...new Set(catalogue.map(({ code }) => `${code}`))].sort()).toEqual(defined.sort());
});

test.each(examples)(
  "RW$code is what its example gives, until it is corrected",
  ({ code, failing, fixed }) => {
    expect(
      [...new Set(diagnosticsOf(failing).map((diagnostic) => diagnostic.code))],
      report(failing),
    ).toEqual([code]);
    expect(report({ ...failing, ...fixed })).toBe("");
  },
);

test("the corrected examples are well typed", () => {
  const files = examples.flatMap(({ code, failing, fixed }) =>
    Object.entries({ ...failing, ...fixed }).map(([name, text]) => [`${code}/${name}`, text]),
  );
  expect(typeErrors(Object.fromEntries(files))).toEqual([]);
});

test("the reference page is current", async () => {
  const path = join(root, "docs/diagnostics.md");
  await expect(await referencePage(catalogue, path)).toMatchFileSnapshot(path);
});
