import { afterCommit } from "../../../runtime/generated.js";
import type { OpenOptions } from "../../../runtime/index.js";
import { program } from "../disk/support.js";

/** What the tests of a store's history need from a kind of store. */
export interface Stores {
  create(): string;
  /** Commits `setUp` and then `work`, and gives a store in which the firings of `work` have not run. */
  withFirings(version: Version, work: (app: any) => unknown, setUp?: (app: any) => unknown): Promise<string>;
}

export type Version = ReturnType<typeof version>;

/** One version of a program. Its rules can call `log`, which counts only if they commit. */
export function version(ddl: string, rules = "", options: Partial<OpenOptions> = {}) {
  const lines: string[] = [];
  const warnings: string[] = [];
  const app = program(ddl, rules, {
    log: (...parts: unknown[]) => afterCommit(() => lines.push(parts.join(" "))),
  });
  const logger = { warn: (message: string) => warnings.push(message), error() {} };
  const open = (path: string, more = {}) => app.open(path, { logger, ...options, ...more });
  return {
    app,
    lines,
    warnings,
    open,
    /** Opens the store, commits `work` and closes. It gives the rows' fields, and what was logged. */
    async run(path: string, work: (app: any) => unknown = () => {}, more = {}) {
      lines.length = warnings.length = 0;
      const db = await open(path, more);
      try {
        await db.commit(() => work(app));
        await db.idle();
        const rows = app.classes.flatMap((Class) => {
          const { fields } = db.catalog.table(Class.typeName)!;
          return [...Class.list()].map((row) =>
            Object.fromEntries(fields.map(({ name }) => [name, row[name]])),
          );
        });
        return { rows, lines: [...lines], warnings: [...warnings] };
      } finally {
        await db.close();
      }
    },
  };
}

/** The same program without what the first release's compiler did not emit. */
export function withoutFingerprints(compiled: Version): Version {
  for (const ruleset of Object.values<any>(compiled.app.rulesets)) {
    for (const rule of ruleset.rules) delete rule.fingerprint;
  }
  return compiled;
}
