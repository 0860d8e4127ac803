import type ts from "typescript";
import { readConfig, type TypeScript } from "../../project/config.js";
import { isFile } from "../../project/sources.js";

/** Knows which schemas and rulesets are built by a project that this one refers to. */
export class ReferencedProjects {
  private readonly compiler: TypeScript;
  private readonly projects = new Map<string, ts.ParsedCommandLine | undefined>();
  private readonly included: ReadonlySet<string>;

  constructor(
    compiler: TypeScript,
    references: readonly ts.ProjectReference[] | undefined,
    included: readonly string[],
  ) {
    this.compiler = compiler;
    this.included = new Set(included);
    this.read(references);
  }

  /** The declaration file that another project makes of `file`. */
  declarationOf(file: string): string | undefined {
    for (const project of this.projects.values()) {
      const declaration = project && this.outputOf(project, file);
      if (!project || !declaration) continue;
      if (project.fileNames.includes(file)) return declaration;
      // A project also builds the files that it reaches only by imports.
      if (!this.included.has(file) && isFile(declaration)) return declaration;
    }
    return undefined;
  }

  private read(references: readonly ts.ProjectReference[] = []): void {
    for (const path of references.map((reference) => this.compiler.resolveProjectReferencePath(reference))) {
      if (this.projects.has(path)) continue;
      const project = readConfig(this.compiler, path);
      this.projects.set(path, project);
      this.read(project?.projectReferences);
    }
  }

  private outputOf(project: ts.ParsedCommandLine, file: string): string | undefined {
    const input = `${file}.ts`;
    const ignoreCase = !this.compiler.sys.useCaseSensitiveFileNames;
    return this.compiler
      .getOutputFileNames({ ...project, fileNames: [input] }, input, ignoreCase)
      .find((output) => output.endsWith(".d.ts"));
  }
}
