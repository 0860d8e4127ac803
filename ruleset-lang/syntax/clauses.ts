import ts from "#typescript";
import type { Dialect, Range } from "./tree.js";

export interface Clause {
  readonly keyword: Range;
  readonly statement: ts.Statement;
}

interface Attached {
  else?: Clause;
  nomatch?: Clause;
}

/**
 * Gives each masked `else` and `nomatch` to its statement. TypeScript's tree has them as labelled
 * statements that follow it, since its grammar knows neither `nomatch` nor `for (path)`.
 */
export class Clauses {
  private readonly attached = new Map<ts.Statement, Attached>();

  constructor(readonly dialect: Dialect) {}

  /** The statements of a block, without the clauses that belong to one of them. */
  attach(statements: readonly ts.Statement[]): ts.Statement[] {
    const own: ts.Statement[] = [];
    for (const statement of statements) {
      const kind = this.kindOf(statement);
      const owner = kind && own.length > 0 ? this.ownerOf(kind, own[own.length - 1]) : undefined;
      if (kind && owner && ts.isLabeledStatement(statement)) {
        const start = statement.getStart();
        const clause = { keyword: { start, end: start + kind.length }, statement: statement.statement };
        this.attached.set(owner, { ...this.attached.get(owner), [kind]: clause });
      } else own.push(statement);
    }
    return own;
  }

  kindOf(statement: ts.Statement): "else" | "nomatch" | undefined {
    return ts.isLabeledStatement(statement) ? this.dialect.clauses.get(statement.getStart()) : undefined;
  }

  isPathLoop(statement: ts.Statement): boolean {
    return ts.isIfStatement(statement) && this.dialect.pathLoops.has(statement.getStart());
  }

  elseOf(statement: ts.IfStatement): ts.Statement | undefined {
    return statement.elseStatement ?? this.attached.get(statement)?.else?.statement;
  }

  nomatchOf(statement: ts.IfStatement): Clause | undefined {
    return this.attached.get(statement)?.nomatch;
  }

  /** Where a statement ends, with every clause that it or the statements within it were given. */
  endOf(statement: ts.Statement): number {
    return this.tails(statement).reduce((end, tail) => Math.max(end, tail.end), 0);
  }

  /** The nearest statement that can still take a clause of this kind. */
  private ownerOf(kind: "else" | "nomatch", before: ts.Statement): ts.Statement | undefined {
    return this.tails(before).findLast((tail) => {
      if (!ts.isIfStatement(tail) || this.nomatchOf(tail)) return false;
      return kind === "nomatch" || !(this.elseOf(tail) || this.isPathLoop(tail));
    });
  }

  /** A statement, the one it ends in, the one that ends in, and so on. */
  private tails(statement: ts.Statement): ts.Statement[] {
    const tails: ts.Statement[] = [];
    for (let tail: ts.Statement | undefined = statement; tail; tail = this.lastPart(tail)) tails.push(tail);
    return tails;
  }

  private lastPart(statement: ts.Statement): ts.Statement | undefined {
    if (ts.isIfStatement(statement)) {
      return this.nomatchOf(statement)?.statement ?? this.elseOf(statement) ?? statement.thenStatement;
    }
    const endsInBody = ts.isIterationStatement(statement, false) && !ts.isDoStatement(statement);
    return endsInBody || ts.isLabeledStatement(statement) ? statement.statement : undefined;
  }
}
