import { type Loop, type Opened, openLoops, Rejected, type Scope } from "./loops.js";
import { type Expression, type Ordering, ownField, type Path, type Rule, type Statement } from "./model.js";
import { alive, type Row, Unspecified, type World } from "./world.js";

/** How many inserts and moves a firing may make, so that live loops end. */
export const SPARE = 3;
const MOST_STEPS = 3000;

/** A statement that `break` or `continue` can be about. */
interface Target {
  kind: "for" | "if" | "switch";
  label?: string;
}
type Jump = { kind: "break" | "continue"; target: Target } | undefined;
type Head = Extract<Statement, { kind: "if" | "for" | "switch" }>;

/**
 * Runs a rule by walking its tree. Without an anchor row it only checks the rule: each step then gives one
 * blank row, every branch is taken, and nothing is changed.
 */
export class Interpreter {
  readonly log: unknown[][] = [];
  private readonly bare = new Map<Expression, Path>();
  private spare = SPARE;
  private turn = 0;
  private steps = 0;

  constructor(
    readonly world: World,
    readonly anchor?: Row,
  ) {}

  run({ anchor: table, tag, body }: Rule): unknown[][] {
    const anchor = { table, row: this.anchor ?? { table, fields: {} } };
    const tags = new Map(tag ? [[tag, anchor]] : []);
    const { model } = this.world;
    this.block(body, { model, anchor, tags, open: [], named: [], heads: [], database: anchor }, []);
    return this.log;
  }

  private block(statements: Statement[] = [], scope: Scope, targets: Target[]): Jump {
    for (const statement of statements) {
      const jump = this.statement(statement, { ...scope, database: { table: "" } }, targets);
      if (jump) return jump;
    }
    return undefined;
  }

  private statement(statement: Statement, scope: Scope, targets: Target[]): Jump {
    switch (statement.kind) {
      case "if":
      case "for":
      case "switch":
        return this.head(statement, scope, targets);
      case "break":
      case "continue": {
        const target = targetOf(statement.kind, statement.label, targets);
        return this.anchor && ++this.turn % statement.every === 0
          ? { kind: statement.kind, target }
          : undefined;
      }
      default:
        this.simple(statement, scope);
        return undefined;
    }
  }

  private simple(statement: Statement, scope: Scope): void {
    const { world } = this;
    if (statement.kind === "log") {
      for (const at of this.rows(this.open(statement.values, scope))) {
        this.log.push([statement.id, ...statement.values.map((value) => this.value(value, at))]);
      }
    } else if (statement.kind === "of") {
      for (const at of this.rows(this.open([statement.value], scope))) {
        this.log.push([this.value(statement.value, at)], [7]);
      }
    } else if (statement.kind === "const" || statement.kind === "while") {
      const value = this.singleValue(statement.value, scope);
      if (statement.kind === "const") this.log.push([value]);
      else if (value > 0) this.log.push([0], [1]);
    } else if (statement.kind === "write") {
      const { target, operator, value } = statement;
      for (const at of this.rows(this.open([target, value], scope))) {
        const before = operator === "+=" ? this.value(target, at) : 0;
        const after = before + (this.value(value, at) % 4);
        alive(this.rowOf(target, at)).fields[(target as { field: string }).field] = after;
      }
    } else if (statement.kind === "remove") {
      for (const { ends } of this.rows(openLoops([statement.path], scope))) {
        if (ends.get(statement.path)!.table === world.model.singleton?.table)
          throw new Unspecified("a singleton's row is removed");
        if (this.anchor) world.remove(ends.get(statement.path)!.row!);
      }
    } else if (this.anchor && this.spare-- > 0) {
      const row = (tag: string) => scope.tags.get(tag)!.row!;
      if (statement.kind === "insert") world.insert(statement.table, statement.key, 0);
      if (statement.kind === "move") {
        world.move(
          row(statement.child),
          statement.link,
          statement.parent ? row(statement.parent) : undefined,
        );
      }
    }
  }

  private head(statement: Head, outer: Scope, targets: Target[]): Jump {
    const { kind } = statement;
    const test = kind === "for" ? undefined : kind === "if" ? statement.test : statement.value;
    const opened = kind === "for" ? openLoops([statement.path], outer, "for") : this.open([test!], outer);
    const head = [...opened.ends]
      .filter(([path]) => path.steps.length > 0)
      .map(([path, loop]) => ({ loop, path, tagged: path.steps.at(-1)!.tag !== undefined }));
    const scope = { ...opened.scope, heads: [head, ...outer.heads] };

    const { label, nomatch } = statement as { label?: string; nomatch?: Statement[] };
    if (nomatch && head.length === 0) throw new Unspecified("nomatch after a head without a path of its own");
    const self = { kind, label };
    const inner = kind !== "if" || opened.loops.some(isToMany) ? [self, ...targets] : targets;

    let rows = 0;
    const ordering = kind === "for" ? statement.ordering : undefined;
    for (const at of ordering ? this.orderedRows(opened, ordering, scope, outer) : this.rows(opened)) {
      rows++;
      const holds = !test || (kind === "if" ? this.value(test, at) : this.value(test, at) % 2 === 0);
      const otherwise = kind === "for" ? undefined : statement.otherwise;
      if (!this.anchor) this.block(holds ? otherwise : statement.body, scope, inner);
      const jump = this.block(holds ? statement.body : otherwise, scope, inner);
      if (jump && jump.target !== self) return jump;
      if (jump?.kind === "break" && kind !== "switch") break;
    }
    return rows === 0 || !this.anchor ? this.block(nomatch, outer, targets) : undefined;
  }

  private open(expressions: Expression[], scope: Scope, place?: "aggregate"): Opened {
    return openLoops(
      expressions.flatMap((expression) => this.paths(expression, scope)),
      scope,
      place,
    );
  }

  /** The paths outside aggregates, left to right. */
  private paths(expression: Expression, scope: Scope): Path[] {
    if ("left" in expression) return [expression.left, expression.right].flatMap((e) => this.paths(e, scope));
    if (expression.kind === "field") return [expression.path];
    if (expression.kind !== "bare") return [];
    const path = { steps: [{ table: ownerOf(expression.field, scope) }] };
    this.bare.set(expression, path);
    return [path];
  }

  /** Sets the loops to each combination of rows in turn. */
  private *rows(opened: Opened, depth = 0): Generator<Opened> {
    if (++this.steps > MOST_STEPS) throw new Unspecified("too long a run");
    const loop = opened.loops.at(depth);
    if (!loop) return yield opened;
    const { table, from, link } = loop;
    const rows = !this.anchor
      ? [{ table, fields: {} }]
      : link
        ? this.world.follow(from!.row!, link)
        : this.world.scan(table);
    for (loop.row of rows) yield* this.rows(opened, depth + 1);
  }

  /** Finds all rows and keys first. Each pass then takes the row that no other one comes before. */
  private *orderedRows(
    opened: Opened,
    { keys, limit }: Ordering,
    inner: Scope,
    outer: Scope,
  ): Generator<Opened> {
    const anew = (scope: Scope) => ({ ...scope, database: { table: "" } });
    const found = Array.from(this.rows(opened), () => ({
      rows: opened.loops.map(({ row }) => row!),
      values: keys.map(({ value, direction }) => {
        const key = this.singleValue(value, anew(inner));
        return key === undefined ? Infinity : direction === "desc" ? -key : key;
      }),
    }));
    const most = limit && this.singleValue(limit, anew(outer));
    const precedes = (a: number[], b: number[]) => {
      const first = a.findIndex((value, i) => value !== b[i]);
      return first >= 0 && a[first] < b[first];
    };
    for (let left = limit && this.anchor ? most : Infinity; left > 0 && found.length > 0; left--) {
      const next = found.findIndex(({ values }) => !found.some((other) => precedes(other.values, values)));
      const [{ rows }] = found.splice(next, 1);
      opened.loops.forEach((loop, i) => (loop.row = rows[i]));
      if (!rows.some(({ removed }) => removed)) yield opened;
    }
  }

  private singleValue(expression: Expression, scope: Scope): any {
    const opened = this.open([expression], scope);
    if (opened.loops.some(isToMany)) throw new Rejected("a to-many loop where one value is wanted");
    const [at] = this.rows(opened);
    return at && this.value(expression, at);
  }

  private extremeRow(kind: "min_by" | "max_by", key: Expression, scope: Scope): number {
    const opened = this.open([key], scope, "aggregate");
    const isLooped = (loop?: Loop): boolean =>
      !!loop && ((opened.loops.includes(loop) && isToMany(loop)) || isLooped(loop.from));
    const given = [...opened.ends.values()].find(isLooped);
    if (!given) throw new Unspecified("no rows to choose from");
    const found = Array.from(this.rows(opened), (at) => [this.value(key, at), given.row!.fields.id]);
    const extreme = Math[kind === "min_by" ? "min" : "max"](...found.map(([value]) => value));
    return found.find(([value]) => value === extreme)?.[1] ?? 9;
  }

  private rowOf(expression: Expression, { ends }: Opened): Row {
    return ends.get(expression.kind === "field" ? expression.path : this.bare.get(expression)!)!.row!;
  }

  private optionalRow({ optional, from, link, row }: Loop): Row | undefined {
    if (!optional) return row;
    const before = this.anchor && this.optionalRow(from!);
    return before && [...this.world.follow(before, link!)][0];
  }

  private value(expression: Expression, at: Opened): any {
    if (expression.kind === "number") return expression.value;
    if (expression.kind === "field" && expression.path.optional) {
      const row = this.optionalRow(at.ends.get(expression.path)!);
      return row ? alive(row).fields[expression.field] : 9;
    }
    if ("field" in expression) return alive(this.rowOf(expression, at)).fields[expression.field];
    if (expression.kind === "count")
      return [...this.rows(openLoops([expression.path], at.scope, "aggregate"))].length;
    if ("key" in expression) return this.extremeRow(expression.kind, expression.key, at.scope);
    if ("left" in expression) {
      const [a, b] = [this.value(expression.left, at), this.value(expression.right, at)];
      return { "+": a + b, "<": a < b, "===": a === b, "&&": a && b }[expression.kind];
    }
    const opened = this.open([expression.argument], at.scope, "aggregate");
    if ([...opened.ends.keys()].every(({ steps }) => steps.length === 0))
      throw new Unspecified("no path to aggregate");
    const values = Array.from(this.rows(opened), (inner) => this.value(expression.argument, inner));
    return {
      sum: values.reduce((total, value) => total + value, 0),
      min: values.length > 0 ? Math.min(...values) : 9,
      max: values.length > 0 ? Math.max(...values) : 9,
      some: values.some(Boolean),
      every: values.every(Boolean),
      collect: values,
    }[expression.kind];
  }
}

const isToMany = ({ link }: Loop) => !link || link.many;

function ownerOf(field: string, { model, anchor, heads }: Scope): string {
  const sole = model.tables.find((table) => ownField(table) === field);
  if (sole) return sole;
  const near = new Set([anchor.table, ...heads.flat().map(({ loop }) => loop.table)]);
  if (near.size > 1) throw new Rejected(`'${field}' has several owners at hand`);
  return anchor.table;
}

/** `targets` is innermost first. */
function targetOf(kind: "break" | "continue", label: string | undefined, targets: Target[]): Target {
  const target = targets.find((each) =>
    label ? each.label === label : kind === "break" || each.kind !== "switch",
  );
  if (!target) throw new Unspecified("nothing to leave");
  if (label) return target;
  const around = targets.slice(targets.indexOf(target));
  if (target.kind === "if" && around.length > 1) throw new Rejected(`${kind} needs a label`);
  if (around.slice(0, -1).some((each) => each.kind === "if"))
    throw new Unspecified("a loop inside a looping if");
  return target;
}
