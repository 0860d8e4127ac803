import { expect, onTestFinished } from "vitest";
import { open, type OpenOptions, RulewrightError } from "../../runtime/index.js";
import { load } from "./load.js";

/**
 * Compiles a schema and the blocks of a ruleset file, and opens a database that closes with the test.
 * Rules can call `log(...)`, which adds to `lines`. What they throw is added to `errors`.
 */
export async function start(ddl: string, rules = "", options: Partial<OpenOptions> = {}, globals = {}) {
  const lines: string[] = [];
  const errors: any[] = [];
  const log = (...parts: unknown[]) => void lines.push(parts.join(" "));
  const files = { "app.ddl": ddl, ...(rules && { "app.ruleset": `import "./app.ddl";\n${rules}` }) };
  const modules = load(files, { log, ...globals });
  const { default: schema, ...classes } = modules["app.ddl"];
  const rulesets = modules["app.ruleset"] ?? {};
  const inOrder = [...rules.matchAll(/\bruleset (\w+)/g)].map(([, name]) => rulesets[name]);
  const db = await open({ schema, rulesets: inOrder, onError: (error) => errors.push(error), ...options });
  onTestFinished(() => db.close());
  return { ...classes, db, schema, rulesets, lines, errors } as Record<string, any>;
}

/** Expects `work` to throw our error with this code, and gives the message. */
export function refusal(code: string, work: () => unknown): string {
  try {
    work();
  } catch (error: any) {
    expect(error).toBeInstanceOf(RulewrightError);
    expect(error.code, error.message).toBe(code);
    return error.message;
  }
  return expect.fail(`Expected ${code}, but nothing was thrown`);
}
