import { createEsbuildPlugin } from "unplugin";
import { bundlerPlugin } from "./plugin.js";

/** Lets esbuild import `.ddl` and `.ruleset` files. The type is loose so that it fits every version. */
export default function rulewright(): { name: string; setup(build: unknown): void | Promise<void> } {
  return createEsbuildPlugin<undefined, false>(bundlerPlugin)();
}
