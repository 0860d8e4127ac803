import { createVitePlugin, type VitePlugin } from "unplugin";
import { bundlerPlugin } from "./plugin.js";

/** Lets Vite and vitest import `.ddl` and `.ruleset` files. The type is loose so that it fits every version. */
export default function rulewright(): { name: string } {
  return createVitePlugin(() => ({ ...bundlerPlugin(), vite }))() as VitePlugin;
}

const vite: Partial<VitePlugin> = {
  // Vite's scan for dependencies cannot see into our files. It would discover "rulewright/generated" only
  // when a page imports it, and would then reload that page.
  config: () => ({ optimizeDeps: { include: ["rulewright", "rulewright/generated"] } }),

  // When an import changes, Vite keeps the importer's code. But a ruleset's code depends on its schema.
  handleHotUpdate({ modules, server, timestamp }) {
    const schemas = modules.filter(({ file }) => file?.endsWith(".ddl"));
    for (const importer of schemas.flatMap(({ importers }) => [...importers])) {
      if (importer.file?.endsWith(".ruleset"))
        server.moduleGraph.invalidateModule(importer, undefined, timestamp, true);
    }
  },
};
