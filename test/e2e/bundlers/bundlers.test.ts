import { describe, expect, test } from "vitest";
import { eventually } from "../../support/project.js";
import { RENAMED_LINK, RULES, SCHEMA } from "../../support/shop.js";
import { bundled } from "./bundled.js";
import { expectToFollowSchema } from "./watching.js";

test.for(["vite", "esbuild"] as const)("%s bundles with source maps, and follows the schema", (name) =>
  expectToFollowSchema(bundled(), name),
);

describe("Vite's development server", () => {
  test("translates a ruleset again after an edit of its schema, and leaves ?raw alone", async () => {
    const project = bundled({
      "serve.js": `
        import { createServer } from "vite";
        import rulewright from "rulewright/vite";
        const server = await createServer({ plugins: [rulewright()], server: { host: "127.0.0.1", port: 0 } });
        console.log((await server.listen()).resolvedUrls.local[0]);`,
    });
    const [url] = /http:\S+/.exec(await project.start("serve.js").next(/http:\S+\n/))!;
    const get = async (path: string) => (await fetch(url + path)).text();
    expect(await get("shop.ruleset?import")).not.toContain(".place");
    expect(await get("shop.ddl?import")).toContain("export default");
    expect(await get("shop.ddl?import&raw")).toContain(JSON.stringify(SCHEMA));

    project.edit("shop.ddl", ...RENAMED_LINK);
    await eventually(async () => expect(await get("shop.ruleset?import")).toContain(".place"));
  });
});

test("vitest runs rules, and shows a failure at the rule's line", async () => {
  const project = bundled({
    "shop.ruleset": RULES.replace("./double.js", "./twice.js"),
    "twice.ts": "export const double = (n: number) => n * 2;",
    "vitest.config.js":
      'import rulewright from "rulewright/vite"; export default { plugins: [rulewright()] };',
    "shop.test.ts": `
      import { open } from "rulewright";
      import { expect, test } from "vitest";
      import schema, { Item, Shelf } from "./shop.ddl";
      import { shop } from "./shop.ruleset";
      test.for([21, -1])("an item at %i", async (price) => {
        const errors: unknown[] = [];
        await using db = await open({ schema, rulesets: [shop], onError: (error) => errors.push(error) });
        const shelf = db.transaction(() => Shelf.insert({}));
        db.transaction(() => Item.insert({ price, shelf }));
        if (errors.length > 0) throw errors[0];
        expect(shelf.total).toBe(42);
      });`,
  });
  project.env.NO_COLOR = "1";
  const { output } = await project.node("node_modules/vitest/vitest.mjs", "run");
  expect(output).toContain("1 failed | 1 passed");
  expect(output).toContain("shop.ruleset:7:31");
});
