import jsonc from "jsonc-parser";

// jsonc-parser's `modify` is not used, as it reformats the neighbouring line and moves trailing comments.

export function findNode(text: string, path: jsonc.JSONPath): jsonc.Node | undefined {
  const root = jsonc.parseTree(text, [], { allowTrailingComma: true });
  return root && jsonc.findNodeAtLocation(root, path);
}

/** The text with a value put at a path, and nothing else moved. A last step of -1 appends to an array. */
export function withValue(text: string, path: jsonc.JSONPath, value: unknown): string {
  const layout = {
    indent: /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ",
    eol: /\r\n?|\n/.exec(text)?.[0] ?? "\n",
  };
  const existing = findNode(text, path);
  if (existing) {
    const printed = print(value, marginAt(text, existing.offset), layout);
    return text.slice(0, existing.offset) + printed + text.slice(existing.offset + existing.length);
  }
  const key = path.at(-1);
  if (key === undefined)
    return `${text.replace(/[^\r\n]$/, `$&${layout.eol}`)}${print(value, "", layout)}${layout.eol}`;
  const parent = findNode(text, path.slice(0, -1));
  if (!parent?.children) return withValue(text, path.slice(0, -1), key === -1 ? [value] : { [key]: value });
  return withMember(text, parent, key === -1 ? "" : `${JSON.stringify(key)}: `, value, layout);
}

interface Layout {
  readonly indent: string;
  readonly eol: string;
}

function withMember(text: string, parent: jsonc.Node, label: string, value: unknown, layout: Layout): string {
  const last = parent.children?.at(-1);
  const lastEnd = last ? last.offset + last.length : parent.offset + 1;
  const close = parent.offset + parent.length - 1;
  const tail = text.slice(lastEnd, close);
  const trailingComma = jsonc.stripComments(tail).includes(",");
  const [before, after] = last ? (trailingComma ? ["", ","] : [",", ""]) : ["", ""];
  const comments = tail.trimEnd();

  const margin = marginAt(text, parent.offset);
  const inner = margin + layout.indent;
  const onOneLine = last !== undefined && !/[\r\n]/.test(text.slice(parent.offset, close));
  const member = onOneLine
    ? ` ${label}${inline(value)}${after}${tail.slice(comments.length)}`
    : `${layout.eol}${inner}${label}${print(value, inner, layout)}${after}${layout.eol}${margin}`;
  return text.slice(0, lastEnd) + before + comments + member + text.slice(close);
}

function marginAt(text: string, offset: number): string {
  const lineStart = Math.max(text.lastIndexOf("\n", offset), text.lastIndexOf("\r", offset)) + 1;
  return /^[ \t]*/.exec(text.slice(lineStart))?.[0] ?? "";
}

function print(value: unknown, margin: string, { indent, eol }: Layout): string {
  return JSON.stringify(value, undefined, indent).replaceAll("\n", eol + margin);
}

export function inline(value: unknown): string {
  return JSON.stringify(value, undefined, 1).replace(/\n */g, " ");
}
