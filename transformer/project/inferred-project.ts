import { join } from "node:path";
import ts from "#typescript";
import { findPackage, packageFolder } from "./package.js";
import { withSlashes } from "./sources.js";

/** We install `@types/node` under this alias, or TypeScript before 6 would add it to every user's program. */
const NODE_TYPES = "node-types";

/** The options and ambient types for files that have no tsconfig. They accept what `rulewright run` can run. */
export function inferProject(folder: string): { options: ts.CompilerOptions; ambient: string[] } {
  const nodeTypes = findPackage("@types/node", folder) ?? findPackage(NODE_TYPES, packageFolder);
  const runtime = (name: string): string[] => [join(packageFolder, "dist/runtime", `${name}.d.ts`)];
  const ownCopy = { rulewright: runtime("index"), "rulewright/generated": runtime("generated") };
  const options: ts.CompilerOptions = {
    noEmit: true,
    strict: true,
    skipLibCheck: true,
    allowImportingTsExtensions: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    moduleDetection: ts.ModuleDetectionKind.Force,
    types: [],
    ...(!findPackage("rulewright", folder) && { paths: ownCopy, pathsBasePath: folder }),
  };
  return { options, ambient: nodeTypes ? [withSlashes(join(nodeTypes, "index.d.ts"))] : [] };
}
