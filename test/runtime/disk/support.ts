import { createHash } from "node:crypto";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { open, type OpenOptions } from "../../../runtime/index.js";
import { load } from "../../support/load.js";

export { dice } from "../../support/dice.js";

/** A path for a store, in a folder that goes when the test ends. */
export function scratch(): string {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "rulewright-")));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return join(folder, "störe.d");
}

/** Compiles a schema and some rulesets. Each call gives classes of its own, as a new process would have. */
export function program(ddl: string, rules = "", globals: Record<string, unknown> = {}) {
  const modules = load(
    { "s.ddl": ddl, ...(rules && { "r.ruleset": `import "./s.ddl";\n${rules}` }) },
    globals,
  );
  const { default: schema, ...classes } = modules["s.ddl"];
  const rulesets = modules["r.ruleset"] ?? {};
  return {
    ...classes,
    classes: Object.values(classes) as any[],
    rulesets,
    async open(path: string | undefined, options: Partial<OpenOptions> = {}) {
      const db = await open({ schema, rulesets: Object.values(rulesets), path, ...options });
      onTestFinished(() => db.close().catch(() => {}));
      return db;
    },
  };
}

/** All that a program can see of its rows, through the public classes. */
export function visible({ classes }: { classes: any[] }, { catalog }: any) {
  const ends = catalog.relationships.flatMap(({ parent, child }: any) => [parent, child]);
  return classes.map((Class) =>
    [...Class.list()].map((row) => {
      const fields = catalog.table(Class.typeName).fields.map(({ name }: any) => [name, row[name]]);
      const links = ends
        .filter(({ table, link }: any) => table === Class.typeName && link)
        .map(({ link }: any) => {
          const target = row[link];
          return [link, target?.[Symbol.iterator] ? [...target].map(({ rowId }) => rowId) : target?.rowId];
        });
      return Object.fromEntries([["rowId", row.rowId], ...fields, ...links]);
    }),
  );
}

export function fingerprint(folder: string) {
  const hash = (name: string) =>
    createHash("md5")
      .update(fs.readFileSync(join(folder, name)))
      .digest("hex");
  return Object.fromEntries(fs.readdirSync(folder).map((name) => [name, hash(name)]));
}

/** What a crash at this moment would leave. */
export function crashCopy(path: string): string {
  const copy = scratch();
  fs.cpSync(path, copy, { recursive: true });
  return copy;
}
