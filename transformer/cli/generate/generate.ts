import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "#typescript";
import { optionsFor } from "../../project/config.js";
import { displayName } from "../../project/report.js";
import { findDialectFile } from "../../project/resolve.js";
import { DIALECT_EXTENSIONS, isDialect, isFile, readSource, withSlashes } from "../../project/sources.js";
import { translateFile, type TranslatedFile } from "../../project/translated-file.js";
import { InputError } from "../common/errors.js";
import { report } from "../project/report.js";
import { expandOperands, filesBeneath, isWithin } from "../project/files.js";
import { generatedText, importsOf, sourceOfGenerated } from "./text.js";

interface Options {
  readonly out?: string;
  readonly check?: boolean;
}

/** Gives the exit status. */
export function generate(operands: readonly string[], { out, check }: Options): number {
  const sources = translateWithImports(expandOperands(operands, DIALECT_EXTENSIONS));
  if (report(sources.flatMap(({ diagnostics }) => diagnostics)) !== 0) return 1;

  const root = sourceRoot(sources.map(({ file }) => file));
  const targets = new Map(
    sources.map(({ file }) => [file, `${resolve(out ?? root, relative(root, file))}.ts`]),
  );
  const changes = sources.flatMap((source) => {
    const target = targets.get(source.file) as string;
    const text = generatedText(source, targets);
    return isCurrent(target, text) ? [] : [{ target, text }];
  });
  const orphans = orphansIn(out ?? root);

  if (check) {
    for (const { target } of changes)
      console.log(`${displayName(target)} is ${isFile(target) ? "out of date" : "missing"}`);
    for (const orphan of orphans) console.log(`${displayName(orphan)} has lost its source`);
    return changes.length + orphans.length > 0 ? 1 : 0;
  }
  for (const { target, text } of changes) {
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, text);
    console.log(`Wrote ${displayName(target)}`);
  }
  for (const orphan of orphans) {
    rmSync(orphan);
    console.log(`Removed ${displayName(orphan)}, whose source is gone`);
  }
  return 0;
}

function translateWithImports(files: readonly string[]): TranslatedFile[] {
  const queue = new Set(files);
  const translations: TranslatedFile[] = [];
  for (const file of queue) {
    const translated = translateFile(file);
    if (!translated) continue;
    translations.push(translated);
    for (const { specifier } of importsOf(translated.text).filter((each) => isDialect(each.specifier))) {
      const imported = findDialectFile(specifier, file);
      if (imported && !belongsToPackage(imported, specifier)) queue.add(imported);
    }
  }
  return translations;
}

function belongsToPackage(file: string, specifier: string): boolean {
  return file.includes("/node_modules/") || (!specifier.startsWith(".") && isFile(`${file}.d.ts`));
}

/** The folder whose layout `--out` repeats. As with tsc, it is `rootDir` or else what the sources share. */
function sourceRoot(files: readonly string[]): string {
  const { rootDir } = optionsFor(files[0]);
  let root = rootDir ?? dirname(files[0]);
  while (!files.every((file) => isWithin(root, file)) && root !== dirname(root)) root = dirname(root);
  return root;
}

/** Ignores line ends, as Git may have changed them. Throws if the target is a file that the user wrote. */
function isCurrent(target: string, text: string): boolean {
  const existing = readSource(target)?.text;
  if (existing === undefined) return false;
  if (sourceOfGenerated(target, existing) === undefined) {
    throw new InputError(
      `${displayName(target)} was not generated, so it will not be replaced. Move it away.`,
    );
  }
  const plain = (each: string): string => each.replace(/\r\n?/g, "\n");
  return plain(existing) === plain(text);
}

function orphansIn(folder: string): string[] {
  if (!ts.sys.directoryExists(folder)) return [];
  const extensions = DIALECT_EXTENSIONS.map((extension) => `${extension}.ts`);
  return filesBeneath(withSlashes(folder), extensions).filter((file) => {
    const source = sourceOfGenerated(file, readSource(file)?.text ?? "");
    return source !== undefined && !isFile(source);
  });
}
