import { relative, resolve } from "node:path";
import ts from "#typescript";
import { nearestConfig, optionsFor } from "../../project/config.js";
import { isFile, withSlashes } from "../../project/sources.js";
import { InputError, UsageError } from "../common/errors.js";

/** The files with these extensions in a folder, leaving out dependencies, hidden folders and build output. */
export function filesBeneath(folder: string, extensions: readonly string[]): string[] {
  return ts.sys.readDirectory(resolve(folder), extensions, undefined, ["**/*"]).filter((file) => {
    const { outDir, declarationDir } = optionsFor(file);
    return ![outDir, declarationDir].some(
      (output) => output && isWithin(output, file) && !isWithin(output, folder),
    );
  });
}

/** The absolute paths that a command's operands stand for. A folder stands for the files beneath it. */
export function expandOperands(operands: readonly string[], extensions: readonly string[]): string[] {
  const files = operands.flatMap((operand) => {
    if (ts.sys.directoryExists(operand)) return filesBeneath(operand, extensions);
    if (!isFile(operand)) throw new InputError(`there is no file ${operand}.`);
    if (extensions.some((extension) => operand.endsWith(extension))) return [withSlashes(resolve(operand))];
    throw new UsageError(`${operand} does not end in one of ${extensions.join(", ")}.`);
  });
  if (files.length > 0) return [...new Set(files)];
  throw new InputError(
    `there is no ${extensions.join(" or ")} file in ${operands.map((each) => resolve(each)).join(" or ")}.`,
  );
}

/** The tsconfig that `--project` names, or else the nearest one. */
export function chooseConfig(project: string | undefined): string | undefined {
  if (project === undefined) return nearestConfig(process.cwd());
  const file = ts.sys.directoryExists(project) ? resolve(project, "tsconfig.json") : resolve(project);
  if (!isFile(file)) throw new InputError(`there is no file ${relative(process.cwd(), file)}.`);
  return withSlashes(file);
}

export function isWithin(folder: string, path: string): boolean {
  return withSlashes(`${resolve(path)}/`).startsWith(withSlashes(`${resolve(folder)}/`).replace("//", "/"));
}
