import type { Option, Signature } from "./arguments.js";

type Row = readonly [term: string, meaning: string];

export function commandHelp(name: string, { summary, details, operands, options = {} }: Signature): string {
  const all: Record<string, Option> = { ...options, help: { short: "h", help: "Show this help" } };
  const rows = Object.entries(all).map(([long, option]): Row => [spelling(long, option), option.help]);
  return paragraphs(
    `Usage: ${name} [OPTIONS] ${operands ?? ""}`.trimEnd(),
    `${summary}.`,
    details,
    `Options:\n${table(rows)}`,
  );
}

export function groupHelp(
  name: string,
  { summary, details }: Pick<Signature, "summary" | "details">,
  commands: readonly Row[],
): string {
  return paragraphs(
    `Usage: ${name} COMMAND`,
    `${summary}.`,
    `Commands:\n${table(commands)}`,
    details,
    `"${name} COMMAND --help" describes a command.`,
  );
}

function spelling(long: string, { short, value }: Option): string {
  const operand = typeof value === "object" ? value.join("|") : (value ?? "");
  return `${short ? `-${short},` : "   "} --${long} ${operand}`.trimEnd();
}

function table(rows: readonly Row[]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, meaning]) => `  ${term.padEnd(width)}  ${meaning}`).join("\n");
}

function paragraphs(...texts: (string | undefined)[]): string {
  return texts.filter(Boolean).join("\n\n");
}
