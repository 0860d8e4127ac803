// A rename is tried on copies of the texts first, and refused if they would come to mean something else.
import type { WorkspaceEdit } from "@volar/language-service";
import { analyse } from "../../../ruleset-lang/analysis/analyse.js";
import type { Analysis } from "../../../ruleset-lang/analysis/model/result.js";
import { baseName } from "../../../ruleset-lang/analysis/names/schemas.js";
import { parseSchema } from "../../../ruleset-lang/ddl/parse.js";
import type { DialectCode } from "../core/dialect-code.js";
import type { Use } from "../core/symbols.js";
import type { Workspace } from "../core/workspace.js";
import { type NamedSymbol, usesOf } from "./navigation.js";

/** The edits of a rename, or a message that says why the new name cannot be used. */
export function rename(workspace: Workspace, named: NamedSymbol, wanted: string): WorkspaceEdit | string {
  const { at, target, declaration } = named;
  const uses = usesOf(workspace, named);
  if (!/^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(wanted)) return `'${wanted}' is not a name.`;
  if (uses.some(({ file }) => file.includes("/node_modules/"))) return "This is declared in another package.";
  // Renaming a row class renames its table: `OrderLine` gives `order_line`.
  const isByClass = uses.some((use) => use.isClass && use.file === at.file && use.start === at.start);
  const name = isByClass ? wanted.replace(/(?<=[\p{Ll}\d])\p{Lu}/gu, "_$&").toLowerCase() : wanted;

  let className = name;
  const spell = ({ prefix = "", isClass, suffix = "" }: Use): string =>
    prefix + (isClass ? className : name) + suffix;
  const edited = (file: string, text: string): string =>
    uses
      .filter((use) => use.file === file)
      .sort((a, b) => b.start - a.start)
      .reduce((all, use) => all.slice(0, use.start) + spell(use) + all.slice(use.end), text);

  if (target.kind !== "tag") {
    const { file, text, parsed } = workspace.code(declaration.file)!;
    const after = parseSchema(file, edited(file, text));
    const isClash =
      after.diagnostics.length > parsed!.diagnostics.length ||
      after.schema.tables.length < parsed!.schema.tables.length;
    if (isClash) return `The schema cannot take '${name}' here. The name may be in use.`;
    if (target.kind === "table")
      className = after.schema.tables.find((table) => table.name === name)!.className;
  }

  const broken = workspace
    .codes()
    .filter(({ file, analysis }) => analysis && [file, ...analysis.dependencies].includes(declaration.file))
    .find((code) => !keepsMeaning(code.analysis!, analyseEdited(code, edited)));
  if (broken) return `'${name}' is reserved or has another meaning in ${baseName(broken.file)}.`;

  const changes: NonNullable<WorkspaceEdit["changes"]> = {};
  for (const use of uses) {
    const { uri, range } = workspace.locate(use);
    (changes[uri] ??= []).push({ range, newText: spell(use) });
  }
  return { changes };
}

function analyseEdited(code: DialectCode, edited: (file: string, text: string) => string): Analysis {
  return analyse(code.file, edited(code.file, code.text), (path, importer) => {
    const schema = code.readSchema(path, importer);
    if (typeof schema === "string") return edited(path, schema);
    return schema && { file: schema.file, text: edited(schema.file, schema.text) };
  });
}

/** A name that hides another, or is hidden, adds a reference, takes one away or changes its kind. */
function keepsMeaning(before: Analysis, after: Analysis): boolean {
  const kinds = ({ references }: Analysis): string => references.map(({ kind }) => kind).join();
  return after.diagnostics.length <= before.diagnostics.length && kinds(after) === kinds(before);
}
