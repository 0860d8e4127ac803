import type { Span } from "../../text/source.js";
import type { CatalogueEntry, Wording } from "../diagnostic.js";
import { suggest } from "../suggest.js";

/** A reference page's example that is a single schema. */
export function example(failing: string, mended: string): CatalogueEntry["example"] {
  return { failing: { "app.ddl": `${failing}\n` }, mended: { "app.ddl": `${mended}\n` } };
}

export function replaceWith(span: Span, text: string): Wording["fixes"] {
  return [{ title: `Change to '${text}'`, span, text }];
}

/** A spelling suggestion with its fix, if a candidate is close. */
export function didYouMean(
  { text, span }: { readonly text: string; readonly span: Span },
  candidates: Iterable<string>,
): Omit<Wording, "message"> | undefined {
  const meant = suggest(text, candidates);
  return meant === undefined
    ? undefined
    : { hint: `Did you mean '${meant}'?`, fixes: replaceWith(span, meant) };
}

const LONGEST_LIST = 12;

/** `'a', 'b' and 'c'`, cut short if there are many. */
export function listOf(names: readonly string[], conjunction = "and"): string {
  const quoted = names.slice(0, LONGEST_LIST).map((name) => `'${name}'`);
  if (names.length > LONGEST_LIST) quoted.push(`${names.length - LONGEST_LIST} more`);
  return quoted.length < 2
    ? quoted.join("")
    : `${quoted.slice(0, -1).join(", ")} ${conjunction} ${quoted.at(-1)}`;
}
