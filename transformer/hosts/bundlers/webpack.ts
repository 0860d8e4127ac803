import { createWebpackPlugin } from "unplugin";
import { bundlerPlugin } from "./plugin.js";

/** Lets webpack import `.ddl` and `.ruleset` files. The type is loose so that it fits every version. */
export default function rulewright(): { apply(compiler: unknown): void } {
  return createWebpackPlugin<undefined, false>(bundlerPlugin)();
}
