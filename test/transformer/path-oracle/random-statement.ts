import { type Expression, type Model, type Ordering, ownField, type Path, type Statement } from "./model.js";
import type { Random } from "./random.js";

export interface Tag {
  name: string;
  table: string;
}

/** Makes up one statement. */
export class Writer {
  constructor(
    readonly model: Model,
    readonly random: Random,
    readonly id: number,
    readonly tags: Tag[],
    readonly labels: string[],
    /** The paths of the enclosing `for` heads. */
    readonly heads: Path[],
  ) {}

  statement(preferHead: boolean): Statement {
    const { random, id } = this;
    const maybe = (chance: number) => (random.chance(chance) ? [this.marker()] : undefined);
    const branching = () => ({
      label: random.chance(0.5) ? `L${id}` : undefined,
      body: [],
      nomatch: maybe(0.4),
    });
    const head = preferHead ? 4 : 1;
    return random.weighted<Statement>([
      [8, () => ({ kind: "log", id, values: this.values() })],
      [2, () => ({ kind: random.pick(["const", "while", "of"] as const), value: this.number(false) })],
      [3, () => this.write()],
      [
        0.7,
        () => ({
          kind: "insert",
          table: random.pick(this.model.tables.filter((t) => t !== this.model.singleton?.table)),
          key: random.below(3),
        }),
      ],
      [0.4, () => ({ kind: "remove", path: this.path(true) })],
      [1, () => this.move()],
      [2 * head, () => ({ kind: "for", path: this.path(true, true), ...branching() })],
      [2 * head, () => ({ kind: "for", ...this.orderedHead(), ...branching() })],
      [2 * head, () => ({ kind: "if", test: this.test(true), otherwise: maybe(0.4), ...branching() })],
      [head, () => ({ kind: "if", test: this.lookUp(), otherwise: maybe(0.15), ...branching() })],
      [0.4 * head, () => ({ kind: "switch", value: this.number(true), body: [], otherwise: [] })],
      [3, () => this.jump()],
    ]);
  }

  private orderedHead(): { path: Path; ordering: Ordering } {
    const { random } = this;
    const limit = random.weighted<Expression | undefined>([
      [3, () => undefined],
      [3, () => this.constant()],
      [1, () => ({ kind: "count", path: this.path(false, true) })],
    ]);
    const path = { ...this.path(true, true), dotted: false };
    const last = path.steps.at(-1)!;
    const own: Path = last.tag ? { start: last.tag, steps: [] } : { steps: [{ table: last.table }] };
    const keys = Array.from({ length: random.below(2) + (limit && random.chance(0.5) ? 0 : 1) }, () => ({
      value: random.weighted<Expression>([
        [4, () => ({ kind: "field", path: own, field: random.pick(["k", ownField(last.table)]) })],
        [1, () => this.number(false)],
      ]),
      direction: random.pick([undefined, "asc", "desc", "desc"] as const),
    }));
    return { path, ordering: { keys, limit } };
  }

  private marker(): Statement {
    return { kind: "log", id: 100 + this.random.below(900), values: [] };
  }

  private jump(): Statement {
    const { random } = this;
    const label = random.chance(0.6) ? random.pick(this.labels) : undefined;
    return { kind: random.pick(["break", "continue"] as const), label, every: 1 + random.below(3) };
  }

  private values(): Expression[] {
    return Array.from({ length: 1 + this.random.below(3) }, () =>
      this.random.weighted<Expression>([
        [6, () => this.field(true, ["id"])],
        [1, () => this.number(true)],
        [2, () => this.optional()],
        [
          3,
          () => ({
            kind: this.random.pick(["min_by", "max_by"] as const),
            key: this.sum(() => this.field(false)),
          }),
        ],
        [0.7, () => ({ kind: "sum", argument: this.sum(() => this.optional()) })],
        [1.5, () => ({ kind: "collect", argument: this.sum(() => this.field(false, ["id"])) })],
      ]),
    );
  }

  private optional(): Expression {
    const path = { ...this.path(false, true), dotted: false, bareLink: false, optional: true };
    return { kind: "field", path, field: "id" };
  }

  private write(): Statement {
    const tag = this.random.chance(0.5) ? this.tags.at(-1) : undefined;
    const target: Expression = tag
      ? { kind: "field", path: { start: tag.name, steps: [] }, field: "k" }
      : this.field(true, ["k", "own"]);
    return {
      kind: "write",
      target,
      operator: this.random.pick(["=", "+="] as const),
      value: this.number(true),
    };
  }

  private move(): Statement {
    const { random, tags } = this;
    const child = random.pick(tags);
    const link = random.pick(
      this.model.links.filter((l) => l.from === child?.table && l.name && !l.many && l.inverse.many),
    );
    if (!link) return this.marker();
    return {
      kind: "move",
      child: child.name,
      link,
      parent: random.pick(tags.filter((t) => t.table === link.to))?.name,
    };
  }

  /** The shape that the compiler may answer from an index. */
  private lookUp(): Expression {
    const { random } = this;
    const table = random.pick(this.model.tables);
    const known = random.chance(0.5) ? this.constant() : this.number(false);
    const tag = random.chance(0.8) ? this.tag(table) : undefined;
    const key: Expression = { kind: "field", path: { scan: true, steps: [{ table, tag }] }, field: "k" };
    const [left, right] = random.chance(0.8) ? [key, known] : [known, key];
    const test: Expression = { kind: random.chance(0.85) ? "===" : "<", left, right };
    return random.chance(0.25) ? { kind: "&&", left: test, right: this.test(false) } : test;
  }

  private test(mayTag: boolean): Expression {
    const { random } = this;
    const compare = (left: Expression, right: Expression): Expression => ({
      kind: random.pick(["<", "<", "==="] as const),
      left,
      right,
    });
    if (random.chance(0.1)) {
      return {
        kind: random.pick(["some", "every"] as const),
        argument: compare(this.field(false), this.constant()),
      };
    }
    return compare(this.field(mayTag), random.chance(0.6) ? this.constant() : this.number(mayTag));
  }

  private constant(): Expression {
    return { kind: "number", value: this.random.below(4) };
  }

  private number(mayTag: boolean): Expression {
    const { random } = this;
    return random.weighted<Expression>([
      [5, () => this.sum(() => this.field(mayTag))],
      [1, () => this.constant()],
      [1, () => ({ kind: "count", path: this.path(false, true) })],
      [
        2,
        () => ({
          kind: random.pick(["sum", "min", "max"] as const),
          argument: this.sum(() => this.field(false)),
        }),
      ],
    ]);
  }

  private sum(term: () => Expression): Expression {
    return this.random.chance(0.35) ? { kind: "+", left: term(), right: term() } : term();
  }

  private field(mayTag: boolean, fields = ["k", "own"]): Expression {
    const { random } = this;
    const named = (table: string) => random.pick(fields).replace("own", ownField(table));
    if (random.chance(0.12)) return { kind: "bare", field: named(random.pick(this.model.tables)) };
    const path = this.path(mayTag);
    const table = path.steps.at(-1)?.table ?? this.tags.find(({ name }) => name === path.start)!.table;
    return { kind: "field", path, field: named(table) };
  }

  private path(mayTag: boolean, needsStep = false): Path {
    const { random, model } = this;
    const head = random.chance(0.25) ? random.pick(this.heads) : undefined;
    if (head) return { start: head.start, steps: head.steps.map((step) => ({ ...step, tag: undefined })) };
    const start = random.chance(0.3) ? random.pick(this.tags) : undefined;
    const path: Path = { scan: !start && random.chance(0.12), start: start?.name, steps: [] };
    let length = random.pick([1, 1, 1, 1, 2, 2, 3]);
    if (start && !needsStep) length--;
    for (let from = start?.table; path.steps.length < length;) {
      const via = random.chance(0.4)
        ? random.pick(model.links.filter((l) => l.from === from && l.name))
        : undefined;
      const table = via?.to ?? random.pick(model.tables.filter((other) => other !== from));
      const tag = mayTag && random.chance(0.22) ? this.tag(table) : undefined;
      path.steps.push({ table, tag, via, short: random.chance(0.4) });
      from = table;
    }
    const [first, second] = path.steps;
    const last = path.steps.at(-1);
    path.bareLink = !start && !path.scan && !first.tag && second?.via && !second.short && random.chance(0.4);
    const mayEndInLink = needsStep || (path.bareLink && last === second && !second.via?.many);
    path.dotted = mayEndInLink && !last?.tag && random.chance(0.5);
    return path;
  }

  private tag(table: string): string {
    const name = `T${this.id}_${this.tags.length}`;
    this.tags.push({ name, table });
    return name;
  }
}
