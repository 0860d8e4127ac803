// C++ that is left over from a Gaia ruleset, and what to write in its place.

import ts from "#typescript";
import { type Token, words } from "./token.js";
import { between, type Range } from "./tree.js";

/** A stretch of C++. If there is a `replacement`, it makes the stretch TypeScript. */
export interface ForeignSyntax {
  readonly at: Range;
  readonly hint: string;
  readonly replacement?: string;
}

const TYPES = /^(?:auto|bool|char|double|float|int|long|short|signed|unsigned|string|void|\w+_t)$/;
const QUALIFIERS = words("const constexpr static extern volatile inline");
const DECLARE_WITH = "Declare a variable with 'let' or 'const'";

/** Whether a token is the type in a declaration as plain as `int n = 5;`, which can be read as `let`. */
export function isPlainDeclaration({ text, previous, next }: Token): boolean {
  const isFirstWord = !QUALIFIERS.has(previous.text) && !TYPES.test(previous.text) && previous.text !== ":";
  return (
    TYPES.test(text) &&
    text !== "void" &&
    isFirstWord &&
    next.isIdentifier &&
    !next.startsLine &&
    /^[=;]$/.test(next.next.text)
  );
}

/** Whether a `for` is C++'s `for (auto row : rows)`. */
export function isRangeFor({ text, next }: Token): boolean {
  return text === "for" && next.text === "(" && declaredAfter(next.next)?.next.text === ":";
}

/**
 * The first C++ construct from `first` to the end of its line. It is asked only about lines that TypeScript's parser
 * has refused, so it need not tell each construct from all valid code that looks like it.
 */
export function findForeignSyntax(first: Token): ForeignSyntax | undefined {
  for (let token = first; !token.isEnd && (token === first || !token.startsLine); token = token.next) {
    const found =
      directive(token) ??
      rangeFor(token) ??
      declaration(token) ??
      scoped(token) ??
      literal(token) ??
      other(token);
    if (found) return found;
  }
  return undefined;
}

function directive(token: Token): ForeignSyntax | undefined {
  const { text, next } = token;
  if (text === "#define") return { at: token, hint: "Declare a constant, as in 'const LIMIT = 5;'." };
  if (/^#(?:pragma|if|ifdef|ifndef|endif)$/.test(text))
    return { at: token, hint: "There is no preprocessor. Remove this line." };
  if (text === "typedef") return { at: token, hint: "Name a type with 'type Name = ...;'." };
  if (text === "struct" && next.isName)
    return { at: token, hint: "Describe an object with 'interface Name { ... }'." };
  if (text !== "using" || !startsScope(next)) return undefined;
  return {
    at: between(token, endOfScoped(next)),
    hint: `Import the name from its module: import { ${endOfScoped(next).text} } from "...";`,
  };
}

function rangeFor(token: Token): ForeignSyntax | undefined {
  if (!isRangeFor(token)) return undefined;
  const name = declaredAfter(token.next.next)!;
  const replacement = `const ${name.text} of`;
  return { at: between(token.next.next, name.next), hint: `Write 'for (${replacement} ...)'.`, replacement };
}

function declaration(first: Token): ForeignSyntax | undefined {
  const name = declaredAfter(first);
  if (!name) return undefined;
  const at = between(first, name.previous);
  const has = (word: string): boolean => tokensBetween(first, name).some(({ text }) => text === word);
  if (has("extern"))
    return {
      at,
      hint: `Export it from the module that has it, and write: import { ${name.text} } from "...";`,
    };
  if (name.next.text === "(")
    return { at, hint: `Declare a function as 'function ${name.text}(a: number): void { ... }'.` };
  if (/^[,)]$/.test(name.next.text) && first.inside?.text === "(")
    return { at, hint: `A type follows the name, as in '${name.text}: number'.` };
  if (name.next.text === "[") return { at, hint: `Write an array as 'const ${name.text} = [1, 2, 3];'.` };
  if (has("static") && first.inside)
    return { at, hint: `${DECLARE_WITH}. To keep it between firings, declare it above the ruleset.` };
  const keyword = has("const") || has("constexpr") ? "const" : "let";
  return {
    at,
    hint: `${DECLARE_WITH}, as in '${keyword} ${name.text} = ...'. A type is optional, and follows the name.`,
    replacement: name.previous.end === name.start ? `${keyword} ` : keyword,
  };
}

/** The name that a declaration such as `const unsigned int& n` declares, if one starts at `first`. */
function declaredAfter(first: Token): Token | undefined {
  let [token, hasType] = [first, false];
  for (; !token.isEnd; token = token.next) {
    if (token.text === "std" && startsScope(token)) [token, hasType] = [endOfScoped(token), true];
    else if (TYPES.test(token.text) && !token.isProperty) hasType = true;
    else if (!QUALIFIERS.has(token.text) && !(hasType && /^[*&]$/.test(token.text))) break;
  }
  return hasType &&
    token.isIdentifier &&
    !token.startsLine &&
    /^[=;:,()[]$/.test(token.next.text) &&
    !startsScope(token)
    ? token
    : undefined;
}

function scoped(token: Token): ForeignSyntax | undefined {
  if (!startsScope(token)) return undefined;
  const at = between(token, token.next.next);
  const member = token.next.next.next.text;
  const [, table, kind] = /^(\w+)_(t|expr)$/.exec(token.text) ?? [];
  if (!table) {
    if (token.text === "std" && member === "to_string") return { at, hint: "Write 'String(...)'." };
    const isMath = token.text === "std" && member in Math;
    return isMath
      ? { at, hint: `Write 'Math.${member}'.`, replacement: "Math." }
      : { at, hint: "Use '.' for a member, and 'console.log' to print." };
  }
  const className = table.replace(/(?:^|_+)(.)/g, (_, letter: string) => letter.toUpperCase());
  if (member === "insert_row") return { at, hint: `Write '${table}.insert({ ... })'.` };
  const written =
    kind === "expr"
      ? `${className}.expr.${member}`
      : `${className}.${member}(${member === "list" ? "" : "..."})`;
  const scan = member === "list" ? ` In a rule, 'for (/${table})' goes over every row.` : "";
  return { at, hint: `Import '${className}' from the .ddl file, and write '${written}'.${scan}` };
}

function literal(token: Token): ForeignSyntax | undefined {
  const { kind, text, next, previous } = token;
  if (kind === ts.SyntaxKind.StringLiteral && previous.kind === kind) {
    return {
      at: between(previous, token),
      hint: "Join strings with '+'.",
      replacement: token.startsLine ? undefined : `${previous.text} + ${text}`,
    };
  }
  if (
    kind !== ts.SyntaxKind.NumericLiteral ||
    next.start !== token.end ||
    !/^(?:f|u?l{0,2})$/i.test(next.text) ||
    next.isEnd
  )
    return undefined;
  return {
    at: between(token, next),
    hint: `A number has no suffix. Write '${text}', or add 'n' for a bigint.`,
    replacement: text,
  };
}

function other(token: Token): ForeignSyntax | undefined {
  const { text, next, partner } = token;
  if (text === "catch" && next.next.text === "..." && next.partner) {
    return { at: between(token, next.partner), hint: "Write 'catch { ... }'.", replacement: "catch" };
  }
  const isCast =
    text === "(" &&
    TYPES.test(next.text) &&
    partner === next.next &&
    !token.previous.endsOperand &&
    (partner.next.isName || partner.next.text === "(");
  return isCast
    ? { at: between(token, partner), hint: "Convert with 'Math.trunc(...)', 'Number(...)' or 'BigInt(...)'." }
    : undefined;
}

function startsScope({ isName, next }: Token): boolean {
  return isName && next.text === ":" && next.next.text === ":";
}

/** The last name of `a::b::c`. */
function endOfScoped(token: Token): Token {
  while (startsScope(token)) token = token.next.next.next;
  return token;
}

function tokensBetween(first: Token, end: Token): Token[] {
  const tokens: Token[] = [];
  for (let token = first; token !== end; token = token.next) tokens.push(token);
  return tokens;
}
