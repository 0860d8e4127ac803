import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../../..", import.meta.url));

export const PAGES = [
  "README.md",
  "samples/README.md",
  ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`),
].filter((page) => page.endsWith(".md") && existsSync(join(root, page)));

export const readPage = (page: string) => readFileSync(join(root, page), "utf8").replaceAll("\r\n", "\n");

const FENCE = /^( *)(`{3,})(.*)\n([^]*?)^ *\2$/gm;

/** The files of an example at one point of a page, and what running some of them prints. */
export interface Stage {
  files: Record<string, string>;
  runs: { file: string; output: string }[];
}

/**
 * A block with `title="NAME"` is a file, and one with `output="NAME"` is what that file prints. A page may give
 * a file again, as a tutorial does. That starts a new stage, which keeps the other files.
 */
export function stagesOf(text: string): Stage[] {
  const stages: Stage[] = [{ files: {}, runs: [] }];
  const given = new Set<string>();
  for (const [, indent, , info, body] of text.matchAll(FENCE)) {
    const [, role, file] = /\b(title|output)="([^"]+)"/.exec(info) ?? [];
    const content = body.replace(new RegExp(`^${indent}`, "gm"), "");
    if (role === "output") stages.at(-1)!.runs.push({ file, output: content });
    if (role !== "title") continue;
    if (given.has(file) || (file in stages.at(-1)!.files && stages.at(-1)!.runs.length > 0)) {
      stages.push({ files: { ...stages.at(-1)!.files }, runs: [] });
      given.clear();
    }
    given.add(file);
    stages.at(-1)!.files[file] = content;
  }
  return stages.filter(({ files, runs }) => Object.keys(files).length + runs.length > 0);
}

/** Where the page's links and pictures lead, other sites aside. */
export function relativeLinksOf(text: string): string[] {
  const prose = text.replace(FENCE, "").replace(/(`+).*?\1/g, "");
  return [...prose.matchAll(/\]\(([^)\s]+)|^\[[^\]]+\]: +(\S+)|\b(?:src|srcset|href)="([^"]+)"/gm)]
    .map(([, inline, reference, html]) => inline ?? reference ?? html)
    .filter((target) => !/^[a-z]+:/.test(target));
}

/** The names that GitHub gives to the headings. */
export function anchorsOf(text: string): string[] {
  const slugs = [...text.replace(FENCE, "").matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, i) => {
    const earlier = slugs.slice(0, i).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}
