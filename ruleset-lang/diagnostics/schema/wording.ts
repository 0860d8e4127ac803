import type { Name, Span } from "../../text/source.js";
import type { CatalogueEntry, Wording } from "../diagnostic.js";
import { suggest } from "../suggest.js";

/** A reference page's example that is a single schema. */
export function example(failing: string, fixed: string): CatalogueEntry["example"] {
  return { failing: { "app.ddl": `${failing}\n` }, fixed: { "app.ddl": `${fixed}\n` } };
}

export function replaceWith(span: Span, text: string): Wording["fixes"] {
  return [{ title: `Change to '${text}'`, span, text }];
}

/** A spelling suggestion with its fix, if a candidate is close. */
export function didYouMean(
  { text, span }: Name,
  candidates: Iterable<string>,
): Omit<Wording, "message"> | undefined {
  const meant = suggest(text, candidates);
  return meant === undefined
    ? undefined
    : { hint: `Did you mean '${meant}'?`, fixes: replaceWith(span, meant) };
}

const MAX_LIST_LENGTH = 12;

/** `'a', 'b' and 'c'`, cut short if there are many. */
export function listOf(names: readonly string[], conjunction = "and"): string {
  const quoted = names.slice(0, MAX_LIST_LENGTH).map((name) => `'${name}'`);
  if (names.length > MAX_LIST_LENGTH) quoted.push(`${names.length - MAX_LIST_LENGTH} more`);
  return quoted.length < 2
    ? quoted.join("")
    : `${quoted.slice(0, -1).join(", ")} ${conjunction} ${quoted.at(-1)}`;
}
