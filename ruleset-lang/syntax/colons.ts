import ts from "#typescript";
import type { Vocabulary } from "./dialect.js";
import { type Token, words } from "./token.js";

const BEFORE_EXPRESSION = words("return throw typeof of in instanceof await yield");
/** Punctuation after which `name:` may be a label, a member or a type's branch. */
const BEFORE_OTHER = words("{ } ; ) ] =>");
/** What follows a `?` that makes something optional. */
const AFTER_OPTIONAL = words(": , ) ] = ;");

/** What is open within one pair of brackets. */
interface Level {
  /** Each `?` and `case` that still waits for its colon. */
  waiting: number;
  /** The last colon given to a `?`, if it could also be a tag's. */
  possibleTag?: Token;
}

interface ColonListener {
  tag(colon: Token): void;
  namedArgument(colon: Token, call: Token): void;
}

/**
 * Decides who owns each colon. It is a tag's only when no conditional, case, property, parameter or
 * declaration can own it. At the start of a statement a tag parses as a label, and is left to the tree.
 */
export class ColonClassifier {
  private readonly levels = new Map<Token | undefined, Level>();

  constructor(
    readonly vocabulary: Vocabulary,
    readonly found: ColonListener,
  ) {}

  read(token: Token): void {
    const { text, previous, inside } = token;
    if (text === ":") {
      if (previous.text !== "?") this.colon(token, this.level(inside));
    } else if (text === "?") {
      if (!AFTER_OPTIONAL.has(token.next.text)) this.level(inside).waiting++;
    } else if (text === "case") {
      if (!token.isProperty && !inside?.role && token.next.text !== ":") this.level(inside).waiting++;
    } else if (text === ";") {
      this.levels.delete(inside);
    } else if (text === "," || (token.isName && (previous.endsOperand || previous.text === "}"))) {
      const level = this.levels.get(inside);
      if (level) level.possibleTag = undefined;
    }
  }

  private level(bracket: Token | undefined): Level {
    let level = this.levels.get(bracket);
    if (!level) this.levels.set(bracket, (level = { waiting: 0 }));
    return level;
  }

  private colon(colon: Token, level: Level): void {
    const call = this.insertAround(colon);
    if (call) return this.found.namedArgument(colon, call);
    const couldBeTag = this.couldBeTag(colon);
    const { text } = colon.previous;
    const isSchemaName = this.vocabulary.isStep(text) || this.vocabulary.isField(text);
    if (couldBeTag && hasPrefix(colon.previous) && (level.waiting === 0 || !isSchemaName)) {
      this.found.tag(colon);
    } else if (level.waiting > 0) {
      level.waiting--;
      level.possibleTag = couldBeTag ? colon : undefined;
    } else if (level.possibleTag && (!couldBeTag || isSchemaName)) {
      // In `c ? I:item.price : 0` a colon is left over, so the first one was a tag's after all.
      this.found.tag(level.possibleTag);
      level.possibleTag = undefined;
    } else if (couldBeTag) {
      this.found.tag(colon);
    }
  }

  /** The `insert` of `T.insert(a: 1)`, if this is the colon of one of its arguments. */
  private insertAround({ inside, previous: name, next }: Token): Token | undefined {
    const call = inside?.previous;
    if (inside?.text !== "(" || call?.text !== "insert" || call.previous.text !== ".") return undefined;
    if (name.previous !== inside && name.previous.text !== ",") return undefined;
    if (!name.isName && name.kind !== ts.SyntaxKind.StringLiteral) return undefined;
    const isTable = this.vocabulary.isTable(call.previous.previous.text);
    return isTable || !this.vocabulary.isStep(next.text) ? call : undefined;
  }

  private couldBeTag({ previous: tag, next: step, inside }: Token): boolean {
    if (!tag.isIdentifier || !step.isIdentifier || !inside) return false;
    if (hasPrefix(tag)) return true;
    // A head has no other use for the colon, so a misspelt table can be reported as one.
    const inHead = inside.role === "control";
    if (!inHead && !this.vocabulary.isStep(step.text)) return false;
    const before = tag.previous;
    if (before.text === "," && (inHead || inside.text === "{")) return false;
    return precedesExpression(before, tag) && !this.isParameterList(inside);
  }

  private isParameterList(open: Token): boolean {
    if (open.text !== "(" || open.role === "control") return false;
    const { previous, after, inside } = open;
    if (after.text === "=>" || previous.text === "function" || previous.previous.text === "function")
      return true;
    if (after.text === "{") return !after.startsLine || inside?.role !== undefined;
    return after.text === ":" && this.level(inside).waiting === 0;
  }
}

function hasPrefix({ previous }: Token): boolean {
  return previous.text === "->" || previous.text === "@" || (previous.text === "/" && !!previous.role);
}

function precedesExpression(before: Token, tag: Token): boolean {
  if (before.endsOperand || before.text === "." || before.text === "?.") return false;
  if (before.isName) return BEFORE_EXPRESSION.has(before.text);
  // A `>` at the end of a line may close the type of the member above.
  if (before.text === ">") return !tag.startsLine || tag.inside?.text !== "{";
  return !BEFORE_OTHER.has(before.text);
}
