// An ESLint rule that holds every import, `import type` included, to the directions in layers.js.
import { posix, relative, sep } from "node:path";
import LAYERS, { RUNTIME_ENTRIES } from "./layers.js";

const reachable = new Map();

/** The folders that `folder` may import. It throws if the table itself has a circle. */
function below(folder, trail = []) {
  if (trail.includes(folder)) throw new Error(`layers.js has a circle: ${[...trail, folder].join(" -> ")}`);
  if (!reachable.has(folder)) {
    const all = (LAYERS[folder] ?? []).flatMap((next) => [next, ...below(next, [...trail, folder])]);
    reachable.set(folder, new Set(all));
  }
  return reachable.get(folder);
}

export default {
  meta: { type: "problem" },
  create(context) {
    const folder = posix.dirname(relative(context.cwd, context.filename).replaceAll(sep, "/"));
    function check({ source }) {
      if (typeof source?.value !== "string" || !source.value.startsWith(".")) return;
      const file = posix.join(folder, source.value);
      const target = posix.dirname(file);
      const entersRuntime = file.startsWith("runtime/") && !folder.startsWith("runtime");
      if (entersRuntime && !RUNTIME_ENTRIES.includes(file) && !RUNTIME_ENTRIES.includes(target)) {
        const message = `Reach the runtime only through ${RUNTIME_ENTRIES.join(" or ")}.`;
        return context.report({ node: source, message });
      }
      if (target === folder || below(folder).has(target)) return;
      context.report({ node: source, message: `${folder} may not import ${target}. See .config/layers.js.` });
    }
    return {
      Program(node) {
        if (!(folder in LAYERS)) context.report({ node, message: `Add ${folder} to .config/layers.js.` });
      },
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
      TSImportType: check,
    };
  },
};
