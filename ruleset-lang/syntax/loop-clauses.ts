// The `order by` and `limit` of a `for (path)`. They are masked as commas, so the tree has `path, key, key, limit`.

import { badLoopClause } from "../diagnostics/ruleset/ordering.js";
import { headOf, isPathLoop } from "./lookalikes.js";
import { Mask } from "./mask.js";
import type { Token } from "./token.js";
import type { LoopClauses, Report } from "./tree.js";

/** What somebody who knows SQL may write after a value. Those that are not ours get a hint. */
const CLAUSE_WORD = /^(?:order|order_?by|asc|desc|limit|offset|nulls|where)$/i;

/**
 * None of the words is reserved. Each counts only right after a value, where TypeScript allows no name, so
 * `for (order order by limit limit limit)` has a table `order`, and a field and a variable called `limit`.
 */
export function readLoopClauses(loop: Token, mask: Mask, report: Report): LoopClauses | undefined {
  const tokens = headOf(loop);
  const clauses: LoopClauses = { keys: [], hasLimit: false, words: [] };
  const { keys } = clauses;
  const keywords = new Set<Token>();
  const endsValue = (token: Token): boolean =>
    token.endsOperand && !keywords.has(token) && (token.text !== "!" || endsValue(token.previous));
  const take = (word: Token, text?: string): void => {
    keywords.add(word);
    clauses.words.push(word.name);
    mask.replace(word, text);
  };

  for (const token of tokens) {
    const { text, previous, next } = token;
    const isInKeys = keys.length > 0 && !clauses.hasLimit;
    const followsDirection = keywords.has(previous) && /^(?:asc|desc)$/.test(previous.text);
    const isWord = CLAUSE_WORD.test(text) && (followsDirection || endsValue(previous));
    if (text === "," && isInKeys) {
      keys.push({ isDescending: false });
    } else if (isWord && text === "order" && next.text === "by" && keywords.size === 0) {
      take(token, ",");
      take(next);
      keys.push({ isDescending: false });
    } else if (isWord && (text === "asc" || text === "desc") && isInKeys && !followsDirection) {
      take(token);
      keys[keys.length - 1] = { isDescending: text === "desc" };
    } else if (isWord && text === "limit" && !clauses.hasLimit) {
      take(token, ",");
      clauses.hasLimit = true;
    } else if (isWord || followsDirection || (text === "," && clauses.hasLimit)) {
      report(badLoopClause, token, text);
      mask.replace({ start: token.start, end: tokens.at(-1)!.after.previous.end });
      break;
    }
  }
  return keywords.size > 0 ? clauses : undefined;
}

/** For the editor: the words that can stand at the last token of a text, if that follows a value in a `for` head. */
export function nextLoopWords({ inside, previous }: Token): string[] | undefined {
  const loop = inside?.previous;
  if (loop?.text !== "for" || !previous.endsOperand || !isPathLoop(loop)) return undefined;
  const { keys = [], hasLimit, words = [] } = readLoopClauses(loop, new Mask(), () => undefined) ?? {};
  const last = words.at(-1)?.start === previous.start ? previous.text : undefined;
  if (last === "by" || last === "limit") return undefined;
  if (hasLimit) return [];
  return [...(keys.length === 0 ? ["order by"] : last ? [] : ["asc", "desc"]), "limit"];
}
