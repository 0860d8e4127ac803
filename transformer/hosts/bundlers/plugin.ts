import type { UnpluginOptions } from "unplugin";
import type { Renderable } from "../../../ruleset-lang/diagnostics/render.js";
import { formatDiagnostics } from "../../project/report.js";
import { isFile, DIALECT_PATTERN } from "../../project/sources.js";
import { isError } from "../../project/translated-file.js";
import { transpile } from "../../project/transpile.js";

/** Vite marks a dependency's files with `?v=`. Any other query, such as `?raw`, asks for something else. */
const DIALECT_ID = new RegExp(`${DIALECT_PATTERN}(?:\\?v=\\w+)?$`);

/** The plugin that all bundlers share. It gives JavaScript, so they need no TypeScript loader for our files. */
export function bundlerPlugin(): UnpluginOptions {
  return {
    name: "rulewright",
    enforce: "pre",
    load: {
      filter: { id: DIALECT_ID },
      handler(id) {
        const file = id.replace(/\?v=\w+$/, "");
        if (!isFile(file)) return undefined;
        const { code, map, diagnostics, schemas } = transpile(file, "module");
        for (const path of [file, ...schemas]) this.addWatchFile(path);
        const errors = diagnostics.filter(isError);
        for (const warning of diagnostics.filter((each) => !isError(each))) this.warn(describe([warning]));
        if (errors.length > 0) this.error(withoutStack(describe(errors)));
        return { code, map };
      },
    },
    esbuild: { onLoadFilter: new RegExp(`${DIALECT_PATTERN}$`), loader: "js" },
  };
}

function describe(diagnostics: readonly Renderable[]): string {
  return formatDiagnostics(diagnostics, false).trimEnd();
}

/** Bundlers print an error's stack, and ours says nothing about the user's mistake. */
function withoutStack(message: string): Error {
  return Object.assign(new Error(message), { stack: "" });
}
