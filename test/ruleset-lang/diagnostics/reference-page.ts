import { format, resolveConfig } from "prettier";
import type { CatalogueEntry, ExampleFiles } from "../../../ruleset-lang/diagnostics/diagnostic.js";
import { renderDiagnostics } from "../../../ruleset-lang/diagnostics/render.js";
import { translate } from "../../../transformer/translate.js";

const INTRODUCTION = `# Diagnostics

<!-- Generated from ruleset-lang/diagnostics. To renew it: npm test -- test/ruleset-lang/diagnostics --update -->

Every message about a \`.ddl\` or \`.ruleset\` file has a code that stays the same between releases. The \`rulewright\`
commands print it as \`RW72001\`, and tsc as \`TS72001\`. A warning never fails a build, and a comment can
[silence it](warnings.md#silencing-a-warning). Errors at run time are listed with [the runtime](runtime.md).`;

const SECTIONS = { 71: "Files", 72: "Schemas", 73: "Rulesets" };

export function diagnosticsOf(files: ExampleFiles) {
  return Object.entries(files)
    .filter(([name]) => /\.(ddl|ruleset)$/.test(name))
    .flatMap(([name, text]) => translate(`/${name}`, text, (path) => files[path.slice(1)]).diagnostics);
}

/** What a terminal shows for the files' diagnostics. */
export function report(files: ExampleFiles): string {
  return renderDiagnostics(diagnosticsOf(files), {
    readText: (file) => files[file.slice(1)],
    displayName: (file) => file.slice(1),
    pretty: true,
  });
}

const fence = (language: string, text: string) => `\`\`\`${language}\n${text.trimEnd()}\n\`\`\``;
const listing = ([name, text]: [string, string]) => fence(name.endsWith(".ddl") ? "sql" : "ts", text);

export async function referencePage(catalogue: readonly CatalogueEntry[], path: string): Promise<string> {
  // Most ruleset examples have one schema, which is shown once.
  const schemas = catalogue.flatMap(({ example }) =>
    Object.entries(example?.failing ?? {}).filter(([name]) => name.endsWith(".ddl") && !example!.fixed[name]),
  );
  const uses = (text: string) => schemas.filter((schema) => schema[1] === text).length;
  const common = schemas.toSorted((a, b) => uses(b[1]) - uses(a[1]))[0];

  const entry = ({ code, severity, title, explanation, example }: CatalogueEntry) => [
    `### RW${code}`,
    `**${title}** (${severity}). ${explanation}`,
    ...(example
      ? [
          ...Object.entries(example.failing)
            .filter(([, text]) => text !== common[1])
            .map(listing),
          fence("text", report(example.failing)),
          "Corrected:",
          ...Object.entries(example.fixed).map(listing),
        ]
      : []),
  ];
  const sections = Object.entries(SECTIONS).flatMap(([prefix, heading]) => {
    const entries = catalogue
      .filter(({ code }) => `${code}`.startsWith(prefix))
      .sort((a, b) => a.code - b.code);
    const rows = entries.map(({ code, title }) => `| [RW${code}](#rw${code}) | ${title} |`);
    return [
      `## ${heading}`,
      ["| Code | Cause |", "| - | - |", ...rows].join("\n"),
      ...(heading === "Rulesets"
        ? [`Unless an example shows another, \`${common[0]}\` is:`, listing(common)]
        : []),
      ...entries.flatMap(entry),
    ];
  });
  const options = { ...(await resolveConfig(path)), filepath: path };
  return format([INTRODUCTION, ...sections].join("\n\n"), options);
}
