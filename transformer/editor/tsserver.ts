import { createLanguageServicePlugin } from "@volar/typescript/lib/quickstart/createLanguageServicePlugin.js";
import type { Language } from "@volar/language-core";
import type ts from "typescript";
import { isDialect } from "../project/sources.js";
import { dialectCode, createLanguagePlugin } from "./core/language.js";
import { declarationOf, referenceAt, type Use, usesIn } from "./core/symbols.js";

const BY_PATH = { asFileName: (file: string): string => file, asId: (file: string): string => file };

/** The tsserver plugin, through which `.ts` files see the types of the schemas and rulesets that they import. */
export const plugin: ts.server.PluginModuleFactory = (modules) => {
  const languages = new WeakMap<object, Language<string>>();
  const volar = createLanguageServicePlugin((_, { project, languageServiceHost }) => {
    const { languagePlugins, setup } = createLanguagePlugin(BY_PATH);
    return {
      languagePlugins,
      setup(language) {
        setup(language);
        languages.set(project, language);
        versionBySchemas(languageServiceHost, language);
      },
    };
  })(modules);
  return { ...volar, create: (info) => withDialectUses(volar.create(info), languages.get(info.project)!) };
};

/** TypeScript asks for a file's text again only when its version has changed. */
function versionBySchemas(host: ts.LanguageServiceHost, language: Language<string>): void {
  const versionOf = host.getScriptVersion.bind(host);
  host.getScriptVersion = (file) => {
    const own = versionOf(file);
    if (!own || !file.endsWith(".ruleset")) return own;
    return [own, ...(dialectCode(language, file)?.translation.schemas ?? []).map(versionOf)].join();
  };
}

/** Headers, paths and indexes name a schema's parts in places that the translations lack. */
function withDialectUses(service: ts.LanguageService, language: Language<string>): ts.LanguageService {
  const usesOf = (spans: readonly ts.DocumentSpan[]): Use[] | undefined => {
    const declared = spans.find(({ fileName }) => fileName.endsWith(".ddl"));
    const schema = declared && dialectCode(language, declared.fileName);
    const target = schema && referenceAt(schema, declared.textSpan.start);
    if (!target) return undefined;
    const files = service
      .getProgram()!
      .getSourceFiles()
      .filter(({ fileName }) => isDialect(fileName));
    return usesIn(
      files.flatMap(({ fileName }) => dialectCode(language, fileName) ?? []),
      declarationOf(target, schema.file),
    );
  };
  const merged = <Span extends ts.DocumentSpan>(
    spans: readonly Span[],
    extra: (use: Use) => object,
  ): Span[] => {
    const uses = usesOf(spans) ?? [];
    const others = spans.filter(
      ({ fileName, textSpan }) => !uses.some((use) => use.file === fileName && use.start === textSpan.start),
    );
    const ours = uses.map((use) => ({
      fileName: use.file,
      textSpan: { start: use.start, length: use.end - use.start },
      ...extra(use),
    }));
    return [...others, ...(ours as Span[])];
  };
  const overrides = {
    findRenameLocations(...args: Parameters<ts.LanguageService["findRenameLocations"]>) {
      const found = service.findRenameLocations(...args);
      return found && merged(found, ({ prefix, suffix }) => ({ prefixText: prefix, suffixText: suffix }));
    },
    findReferences: (file: string, position: number) =>
      service.findReferences(file, position)?.map((symbol) => ({
        ...symbol,
        references: merged(symbol.references, () => ({ isWriteAccess: false })),
      })),
  };
  return new Proxy(service, {
    get: (target, key) => Reflect.get(Object.hasOwn(overrides, key) ? overrides : target, key),
  });
}
