import { isAbsolute } from "node:path";
import type { Language, LanguagePlugin } from "@volar/language-core";
import type {} from "@volar/typescript";
import ts from "#typescript";
import { findDialectFile } from "../hosts/resolve.js";
import { DIALECT_EXTENSIONS, isDialect } from "../hosts/sources.js";
import { DialectCode } from "./dialect-code.js";

/** How a host names its files: by URI in the language server, and by path in tsserver. */
export interface Ids<Id> {
  asFileName(id: Id): string;
  asId(file: string): Id;
}

/** Teaches Volar the two languages. A ruleset reads its schemas from the editor, saved or not. */
export function createLanguagePlugin<Id>({ asFileName, asId }: Ids<Id>): LanguagePlugin<Id, DialectCode> {
  return {
    getLanguageId: (id) => /\.(ddl|ruleset)$/.exec(asFileName(id))?.[1],
    createVirtualCode(id, _, snapshot, context) {
      if (!isDialect(asFileName(id))) return undefined;
      return new DialectCode(asFileName(id), snapshot, (path, importer) => {
        const file = isAbsolute(path) ? path : findDialectFile(path, importer);
        const schema = file === undefined ? undefined : context.getAssociatedScript(asId(file))?.snapshot;
        return schema && { file: file!, text: schema.getText(0, schema.getLength()) };
      });
    },
    typescript: {
      extraFileExtensions: DIALECT_EXTENSIONS.map((extension) => ({
        extension: extension.slice(1),
        isMixedContent: false,
        scriptKind: ts.ScriptKind.Deferred,
      })),
      getServiceScript: ({ embeddedCodes }) => ({
        code: embeddedCodes![0],
        extension: ".ts",
        scriptKind: ts.ScriptKind.TS,
      }),
    },
  };
}

export function dialectCode<Id>(language: Language<Id>, id: Id): DialectCode | undefined {
  const root = language.scripts.get(id)?.generated?.root;
  return root instanceof DialectCode ? root : undefined;
}

/** Volar sees that a schema has changed or appeared only when asked for it, so asking for a ruleset does that. */
export function followSchemas<Id>({ scripts }: Language<Id>, { asId }: Ids<Id>): void {
  const get = scripts.get.bind(scripts);
  scripts.get = (id, ...rest) => {
    const script = get(id, ...rest);
    const root = script?.generated?.root;
    if (!script || !(root instanceof DialectCode)) return script;
    const found = root.translation.schemas.filter((file) => isAbsolute(file) && get(asId(file)));
    if (found.length > script.associatedIds.size) script.isAssociationDirty = true;
    return script.isAssociationDirty ? get(id, ...rest) : script;
  };
}
