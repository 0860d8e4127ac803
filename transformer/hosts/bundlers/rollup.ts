import { createRollupPlugin } from "unplugin";
import { bundlerPlugin } from "./plugin.js";

/** Lets Rollup import `.ddl` and `.ruleset` files. The type is loose so that it fits every version. */
export default function rulewright(): { name: string } {
  return createRollupPlugin<undefined, false>(bundlerPlugin)();
}
