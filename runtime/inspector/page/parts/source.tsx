import type { VNode } from "preact";
import { useAnswer, useLive } from "../common/live.js";

const WORDS =
  "after_commit|async|await|break|case|catch|const|continue|default|do|else|false|for|function|if|in|let|new|" +
  "nomatch|null|of|order by|return|switch|throw|true|try|typeof|undefined|while";

/** Enough to colour a rule. A token that it gets wrong only has the wrong colour. */
const TOKEN = new RegExp(
  [
    /(?<comment>\/\/.*|\/\*[^]*?\*\/)/,
    /(?<text>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*`)/,
    /(?<trigger>\bon_(?:insert|update|change|delete|time)\b|->|@)/,
    new RegExp(`(?<keyword>(?<![.$])\\b(?:${WORDS})\\b)`),
    /(?<number>\b\d[\w.]*)/,
    /\w+|[^]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

export function SourceCode({ rule }: { rule: number }): VNode | null {
  const place = useLive().program.rules[rule];
  const { data, error, isStale } = useAnswer("source", { rule }, false);
  if (!place || isStale) return null;
  return (
    <figure class="source">
      <figcaption>
        {place.file}:{place.line}
        {data && data.line === undefined && " was not found. This is the compiled rule."}
      </figcaption>
      <pre tabIndex={0} aria-label="Source">
        {data
          ? colouredLines(data.text).map((tokens, i) => (
              <code data-line={data.line === undefined ? "" : data.line + i}>{tokens}</code>
            ))
          : error}
      </pre>
    </figure>
  );
}

function colouredLines(text: string): (VNode | string)[][] {
  const lines: (VNode | string)[][] = [[]];
  for (const { 0: token, groups = {} } of text.matchAll(TOKEN)) {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    token.split("\n").forEach((part, i) => {
      if (i > 0) lines.push([]);
      lines.at(-1)!.push(kind ? <span class={kind}>{part}</span> : part);
    });
  }
  return lines;
}
