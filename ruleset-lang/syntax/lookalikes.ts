import ts from "#typescript";
import { INFIX_WORDS, type Token, words } from "./token.js";

const DECLARATION_WORDS = words("const let var");
/** After `nomatch`, these could start a statement or go on with a variable of that name. */
const AMBIGUOUS_AFTER_NOMATCH = words("( [ ; ++ -- !");

/** Tells `for (path)` from TypeScript's three kinds of `for`. */
export function isPathLoop(word: Token): boolean {
  const open = word.next;
  if (open.role !== "control" || DECLARATION_WORDS.has(open.next.text)) return false;
  for (const token of headOf(word)) {
    if (token.text === ";") return false;
    const follows = token.previous.endsOperand || token.previous.text === "}";
    if (follows && (token.text === "of" || token.text === "in")) return false;
  }
  return true;
}

/** The tokens in the parentheses after `word`, without those in further brackets. */
export function headOf({ next: open }: Token): Token[] {
  // With no closing parenthesis, the head is what has been typed on its line.
  const isInHead = (token: Token): boolean =>
    open.partner ? token !== open.partner : !token.startsLine && token.inside === open;
  const tokens: Token[] = [];
  for (let token = open.next; !token.isEnd && isInHead(token); token = token.after) tokens.push(token);
  return tokens;
}

/** Tells the keyword `nomatch` from a variable, which the file may or may not have declared. */
export function isNomatch(word: Token, declared: boolean): boolean {
  const { inside, previous, next } = word;
  if (inside?.text !== "{" || inside.role) return false;
  const startsStatement = /^[;{}]$/.test(previous.text) || previous.endsOperand;
  if (!startsStatement || (previous.isName && !word.startsLine) || INFIX_WORDS.has(next.text)) return false;
  const isAmbiguous = next.startsLine || AMBIGUOUS_AFTER_NOMATCH.has(next.text) || next.text.startsWith("`");
  const opensStatement =
    !next.isPunctuation || next.text === "{" || next.text === "@" || next.role === "scan";
  return (opensStatement || AMBIGUOUS_AFTER_NOMATCH.has(next.text)) && !(isAmbiguous && declared);
}

/** Whether a `nomatch` stands where only a variable can, which shows that the file has one. */
export function isNomatchVariable(token: Token): boolean {
  return token.text === "nomatch" && !token.isProperty && token.next.text !== ":" && !isNomatch(token, false);
}

export const OPERATOR_WORDS: Readonly<Record<string, string>> = { and: "&&", or: "||", not: "!" };

/** Tells C++'s `and`, `or` and `not` from variables, which cannot stand beside another operand in brackets. */
export function isOperatorWord({ text, inside, previous, next }: Token): boolean {
  if (!Object.hasOwn(OPERATOR_WORDS, text) || inside?.text !== "(") return false;
  if (text === "not") return next.isIdentifier && !INFIX_WORDS.has(next.text);
  return (
    previous.endsOperand &&
    !(previous.isName && previous.kind !== ts.SyntaxKind.Identifier) &&
    !/^[:,)=?]$|^=>$/.test(next.text)
  );
}

/** Tells a decorator's `@` from one that marks a field. */
export function isDecorator(at: Token): boolean {
  const { inside, previous } = at;
  if (inside?.role === "class" && (previous.endsOperand || /^[;{}]$/.test(previous.text))) return true;
  let token = at;
  while (token.text === "@") {
    token = token.next.after;
    while (token.text === "." || token.text === "(")
      token = token.text === "." ? token.next.next : token.after;
  }
  if (token.text === "class" || token.text === "abstract") return true;
  // One on a parameter.
  return inside?.text === "(" && token.isName && !INFIX_WORDS.has(token.text);
}
