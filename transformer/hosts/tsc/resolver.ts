import type ts from "typescript";
import type { TypeScript } from "../../project/config.js";
import { findDialectFile, isRelative } from "../../project/resolve.js";
import { isDialect } from "../../project/sources.js";
import { ReferencedProjects } from "./references.js";

type Resolution = ts.ResolvedModuleWithFailedLookupLocations;
type ResolveAll = NonNullable<ts.CompilerHost["resolveModuleNameLiterals"]>;

/** Resolves imports of schemas and rulesets, and remembers how each must be spelt in the output. */
export class Resolver {
  readonly cache: ts.ModuleResolutionCache;
  private readonly compiler: TypeScript;
  private readonly host: ts.CompilerHost;
  private readonly references: ReferencedProjects;
  /** Specifiers that need no `.js` added in the output, such as those that a package's `exports` resolves. */
  private readonly keptSpecifiers = new Set<string>();
  private readonly imports = new Map<string, readonly string[]>();

  constructor(
    compiler: TypeScript,
    { host, options, projectReferences }: ts.CreateProgramOptions & { host: ts.CompilerHost },
    included: readonly string[],
  ) {
    this.compiler = compiler;
    this.host = host;
    this.references = new ReferencedProjects(compiler, projectReferences, included);
    this.cache =
      host.getModuleResolutionCache?.() ??
      compiler.createModuleResolutionCache(host.getCurrentDirectory(), host.getCanonicalFileName, options);
  }

  isBuiltElsewhere(file: string): boolean {
    return this.references.declarationOf(file) !== undefined;
  }

  /** The schemas and rulesets that a file of the program imports. */
  importsOf(fileName: string): readonly string[] {
    return this.imports.get(fileName) ?? [];
  }

  emittedSpecifier(specifier: string): string {
    return isDialect(specifier) && !this.keptSpecifiers.has(specifier) ? `${specifier}.js` : specifier;
  }

  resolveAll(...args: Parameters<ResolveAll>): Resolution[] {
    const [literals, importer, reference, options, file] = args;
    // The host is asked about every import, ours too, because watch mode watches only what it has resolved.
    const fromHost = this.host.resolveModuleNameLiterals?.(...args);
    const resolutions = literals.map((literal, index) => {
      const mode = this.compiler.getModeForUsageLocation(
        file,
        literal,
        reference?.commandLine.options ?? options,
      );
      const resolveStandard = (name: string): Resolution =>
        this.compiler.resolveModuleName(name, importer, options, this.host, this.cache, reference, mode);
      const standard = fromHost?.[index] ?? resolveStandard(literal.text);
      if (isDialect(literal.text))
        return this.resolveDialect(literal.text, importer, options, standard, resolveStandard);

      const stem = literal.text.replace(/\.js$/, "");
      // The declarations of a referenced project are resolved from its sources, where no output lies.
      const namesOutput =
        isDialect(stem) && isRelative(stem) && !(file.isDeclarationFile && standard.resolvedModule);
      return (namesOutput && this.source(findDialectFile(stem, importer, options))) || standard;
    });
    const found = resolutions.flatMap(({ resolvedModule }) => resolvedModule?.resolvedFileName ?? []);
    this.imports.set(file.fileName, [...this.importsOf(file.fileName), ...found.filter(isDialect)]);
    return resolutions;
  }

  private resolveDialect(
    specifier: string,
    importer: string,
    options: ts.CompilerOptions,
    standard: Resolution,
    resolveStandard: (name: string) => Resolution,
  ): Resolution {
    const file = findDialectFile(specifier, importer, options);
    const own = isRelative(specifier) && this.source(file);
    if (own) return own;
    const compiled = resolveStandard(`${specifier}.js`);
    if (compiled.resolvedModule) return compiled;
    if (standard.resolvedModule || file?.includes("/node_modules/")) this.keptSpecifiers.add(specifier);
    return standard.resolvedModule ? standard : (this.source(file) ?? standard);
  }

  private source(file: string | undefined): Resolution | undefined {
    if (file === undefined) return undefined;
    const declaration = this.references.declarationOf(file);
    return {
      resolvedModule: {
        resolvedFileName: declaration ?? file,
        extension: declaration ? this.compiler.Extension.Dts : this.compiler.Extension.Ts,
        isExternalLibraryImport: file.includes("/node_modules/"),
      },
    };
  }
}
