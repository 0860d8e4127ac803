import { isAbsolute } from "node:path";
import type { IScriptSnapshot, Language, LanguagePlugin } from "@volar/language-core";
import type {} from "@volar/typescript";
import ts from "#typescript";
import { findDialectFile } from "../../project/resolve.js";
import { DIALECT_EXTENSIONS, isDialect, DIALECT_LANGUAGES } from "../../project/sources.js";
import { DialectCode } from "./dialect-code.js";

/** How a host names its files: by URI in the language server, and by path in tsserver. */
export interface FileIds<Id> {
  asFileName(id: Id): string;
  asId(file: string): Id;
}

/**
 * The Volar plugin for schemas and rulesets. A ruleset reads its schemas from the editor, saved or not.
 * Volar's `getAssociatedScript` would do that too, but takes the schema for a part of the ruleset.
 */
export function createLanguagePlugin<Id>({ asFileName, asId }: FileIds<Id>): {
  languagePlugins: LanguagePlugin<Id>[];
  setup(language: Language<Id>): void;
} {
  let scripts: Language<Id>["scripts"];
  const read = new WeakMap<object, Map<string, IScriptSnapshot | undefined>>();
  const snapshotOf = (file: string): IScriptSnapshot | undefined => scripts.get(asId(file))?.snapshot;

  const plugin: LanguagePlugin<Id> = {
    getLanguageId: (id) => DIALECT_LANGUAGES.find((language) => asFileName(id).endsWith(`.${language}`)),
    createVirtualCode(id, _, snapshot) {
      if (!isDialect(asFileName(id))) return undefined;
      const schemas = new Map<string, IScriptSnapshot | undefined>();
      const code = new DialectCode(asFileName(id), snapshot, (path, importer) => {
        const file = isAbsolute(path) ? path : findDialectFile(path, importer);
        const schema = file === undefined ? undefined : schemas.set(file, snapshotOf(file)).get(file);
        return schema && { file: file!, text: schema.getText(0, schema.getLength()) };
      });
      read.set(code, schemas);
      return code;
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

  /** From here on, asking for a ruleset translates it again if one of its schemas has changed, come or gone. */
  function setup(language: Language<Id>): void {
    ({ scripts } = language);
    const get = scripts.get.bind(scripts);
    scripts.get = (...args) => {
      const script = get(...args);
      const schemas = script?.generated && read.get(script.generated.root);
      if (!schemas || [...schemas].every(([file, snapshot]) => snapshotOf(file) === snapshot)) return script;
      script.isAssociationDirty = true;
      return get(...args);
    };
  }

  return { languagePlugins: [plugin], setup };
}

export function dialectCode<Id>(language: Language<Id>, id: Id): DialectCode | undefined {
  const root = language.scripts.get(id)?.generated?.root;
  return root instanceof DialectCode ? root : undefined;
}
