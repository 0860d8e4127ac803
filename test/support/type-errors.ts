import { fileURLToPath } from "node:url";
import ts from "typescript";
import { toTypeScript } from "./load.js";

const root = fileURLToPath(new URL("../..", import.meta.url)).replaceAll("\\", "/");
const folder = `${root}test/in-memory/`;
const options: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  declaration: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  types: [],
  paths: {
    rulewright: [`${root}dist/runtime/index.d.ts`],
    "rulewright/generated": [`${root}dist/runtime/generated.d.ts`],
  },
};
const parsed = new Map<string, ts.SourceFile | undefined>();

/** Checks the translated files under `strict` against the built package. One string for each error. */
export function typeErrors(files: Record<string, string>, extra: ts.CompilerOptions = {}): string[] {
  const texts = new Map(
    Object.keys(files).map((name) => [`${folder}${name.replace(/\.ts$/, "")}.ts`, toTypeScript(files, name)]),
  );
  const disk = ts.createCompilerHost(options);
  const program = ts.createProgram(
    [...texts.keys()],
    { ...options, ...extra },
    {
      ...disk,
      directoryExists: undefined,
      fileExists: (file) => texts.has(file) || disk.fileExists(file),
      getSourceFile(file, version) {
        if (texts.has(file)) return ts.createSourceFile(file, texts.get(file)!, version);
        if (!parsed.has(file)) parsed.set(file, disk.getSourceFile(file, version));
        return parsed.get(file);
      },
    },
  );
  return [...texts.keys()].flatMap((name) => {
    const file = program.getSourceFile(name)!;
    return [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
      ...program.getDeclarationDiagnostics(file),
    ].map(({ start, code, messageText }) => {
      const line = file.text.split("\n")[file.getLineAndCharacterOfPosition(start ?? 0).line];
      return `TS${code}: ${ts.flattenDiagnosticMessageText(messageText, " ")} in \`${line.trim()}\``;
    });
  });
}
