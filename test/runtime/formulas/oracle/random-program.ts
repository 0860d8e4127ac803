// Random schemas, and random expressions on them. Each expression is made twice: as the text of a ruleset, and as a
// function that works it out from nothing. The function shares no code with the compiler or with the runtime's formulas.

export type Dice = (limit: number) => number;
type Row = Record<string, any>;
/** The row of each tag, and a way to get the right value of a derived field. */
type Scope = { rows: Record<string, Row>; derived(row: Row, field: string): number; isSkipped?: boolean };
export type Term = { text: string; value(scope: Scope): number };

export interface Link {
  name: string;
  to: Table;
  many: boolean;
  isAssignable: boolean;
  isConnectable?: boolean;
}
export interface Table {
  name: string;
  links: Link[];
  /** The formulas, each of which reads only earlier ones, or itself over a link. */
  formulas: Map<string, Term>;
  columns: string[];
}
type Tag = { name: string; table: Table };

export const pick = <T>(roll: Dice, items: readonly T[]): T => items[roll(items.length)];

export function randomTables(roll: Dice): Table[] {
  const tables = Array.from({ length: 1 + roll(3) }, (_, i) => ({
    name: `t${i}`,
    links: [],
    formulas: new Map(),
    columns: ["a int32", "b int32", "code int32 optional unique"],
  })) as Table[];
  for (let i = 0, count = 1 + roll(4); i < count; i++) {
    const [parent, child] = [pick(roll, tables), pick(roll, tables)];
    const kind = pick(roll, ["many", "many", "one", "value", "one way", "pairs", "cascade"]);
    const [down, up] = [`down${i}`, `up${i}`];
    if (kind === "pairs") {
      for (const [from, name, to, back] of [
        [parent, down, child, up],
        [child, up, parent, down],
      ] as const) {
        from.links.push({ name, to, many: true, isAssignable: false, isConnectable: true });
        from.columns.push(`${name} references ${to.name}[] using ${back}`);
      }
      continue;
    }
    const keys = kind === "value" ? ` where ${child.name}.b = ${parent.name}.code` : "";
    child.links.push({ name: up, to: parent, many: false, isAssignable: kind !== "value" });
    // Links pair up by themselves, so a one-way link needs two tables that no other link joins.
    if (kind === "one way" && count === 1 && parent !== child) {
      child.columns.push(`${up} references ${parent.name}`);
      continue;
    }
    parent.links.push({ name: down, to: child, many: kind !== "one", isAssignable: kind === "one" });
    parent.columns.push(`${down} references ${child.name}${kind === "one" ? "" : "[]"} using ${up}`);
    child.columns.push(
      `${up} references ${parent.name}${keys}${kind === "cascade" ? " on delete cascade" : ""}`,
    );
  }
  return tables;
}

export class Terms {
  private tags = 0;

  constructor(
    private readonly roll: Dice,
    private readonly tables: Table[],
  ) {}

  /** An expression about the row `R`. `self` is a field that it may read in other rows. */
  about(table: Table, self?: string): Term {
    const anchor = { name: "R", table };
    const parts = [this.term([anchor], 2), this.term([anchor], 2)];
    const link = pick(this.roll, table.links);
    if (link?.to === table && self && this.roll(2) === 0) parts.push(this.recursion(link, self));
    else if (link && !link.many && this.roll(4) === 0) parts.push(this.plainStep(link));
    return parts.reduce((left, right) => this.combine(left, right));
  }

  private term(tags: Tag[], depth: number): Term {
    const choice = this.roll(depth > 0 ? 6 : 2);
    if (choice === 0 && this.roll(4) === 0)
      return { text: "settings.rate", value: ({ rows }) => rows.settings.row.rate };
    if (choice === 0) return this.field(pick(this.roll, tags));
    if (choice === 1) return this.dots(pick(this.roll, tags));
    if (choice === 2) return this.combine(this.term(tags, depth - 1), this.term(tags, depth - 1));
    return this.aggregate(tags, depth - 1);
  }

  private combine(left: Term, right: Term): Term {
    const operator = this.roll(3);
    const text = [
      `(${left.text} + ${right.text})`,
      `(${left.text} * ${right.text} % 11)`,
      `Math.abs(${left.text} - ${right.text})`,
    ];
    const apply = (a: number, b: number) => [a + b, (a * b) % 11, Math.abs(a - b)][operator];
    return { text: text[operator], value: (scope) => apply(left.value(scope), right.value(scope)) };
  }

  private fieldOf(table: Table): [string, (row: Row, scope: Scope) => number] {
    const name = pick(this.roll, ["a", "b", ...table.formulas.keys()]);
    return [name, (row, scope) => (table.formulas.has(name) ? scope.derived(row, name) : row[name])];
  }

  private field({ name, table }: Tag): Term {
    const [field, read] = this.fieldOf(table);
    return { text: `${name}.${field}`, value: (scope) => read(scope.rows[name], scope) };
  }

  /** `R.up0?.up1?.a`, or `R.up0?.down0.size`. */
  private dots(tag: Tag): Term {
    const links: Link[] = [];
    let { table } = tag;
    while (links.length < 1 + this.roll(2) && !links.at(-1)?.many && table.links.length > 0) {
      links.push(pick(this.roll, table.links));
      table = links.at(-1)!.to;
    }
    if (links.length === 0) return this.field(tag);
    const [field, read] = links.at(-1)!.many
      ? ["size", (rows: any) => [...rows].length]
      : this.fieldOf(table);
    const path = `${tag.name}.${links.map(({ name, many }) => `${name}${many ? "." : "?."}`).join("")}${field}`;
    return {
      text: `(${path} ?? 3)`,
      value(scope) {
        const end = links.reduce((row, { name }) => row?.[name], scope.rows[tag.name]);
        return end ? read(end, scope) : 3;
      },
    };
  }

  private plainStep({ name, to }: Link): Term {
    const [field, read] = this.fieldOf(to);
    return {
      text: `R.${name}->${to.name}.${field}`,
      value: (scope) =>
        scope.rows.R[name] ? read(scope.rows.R[name], scope) : ((scope.isSkipped = true), 0),
    };
  }

  private recursion({ name, to, many }: Link, self: string): Term {
    return {
      text: many ? `sum(R.${name}->T${this.tags++}:${to.name}.${self})` : `(R.${name}?.${self} ?? 0)`,
      value: (scope) =>
        reached(scope.rows.R, { name, many }).reduce((sum, row) => sum + scope.derived(row, self), 0),
    };
  }

  private aggregate(outer: Tag[], depth: number): Term {
    const from = pick(this.roll, outer);
    const isScan = from.table.links.length === 0 || this.roll(5) === 0;
    const steps: (Tag & { link?: Link })[] = [];
    for (let count = 1 + this.roll(3); steps.length < count;) {
      const link =
        isScan && steps.length === 0 ? undefined : pick(this.roll, (steps.at(-1) ?? from).table.links);
      if (!link && steps.length > 0) break;
      steps.push({ name: `T${this.tags++}`, table: link?.to ?? pick(this.roll, this.tables), link });
    }
    const last = steps.at(-1)!;
    const path = steps
      .map(({ name, table, link }) => `${link ? `.${link.name}->` : "/"}${name}:${table.name}`)
      .join("");
    const leaf = this.field(last);
    let argument = { ...leaf, text: `${isScan ? "" : from.name}${path}${leaf.text.slice(last.name.length)}` };
    if (this.roll(2) === 0)
      argument = this.combine(argument, this.term(this.roll(2) === 0 ? steps : [...outer, ...steps], depth));

    const [spell, reduce] = pick(this.roll, AGGREGATES);
    const values = (scope: Scope, done: number, at: Row): number[] => {
      if (done === steps.length) return [argument.value(scope)];
      const { name, table, link } = steps[done];
      const rows = link ? reached(at, link) : [...scope.rows[table.name].list()];
      return rows.flatMap((row) => values({ ...scope, rows: { ...scope.rows, [name]: row } }, done + 1, row));
    };
    return { text: spell(argument.text), value: (scope) => reduce(values(scope, 0, scope.rows[from.name])) };
  }
}

function reached(row: Row, { name, many }: Pick<Link, "name" | "many">): Row[] {
  return many ? [...row[name]] : row[name] ? [row[name]] : [];
}

const total = (values: number[]) => values.reduce((a, b) => a + b, 0);

const AGGREGATES: [(argument: string) => string, (values: number[]) => number][] = [
  [(x) => `sum(${x})`, total],
  [(x) => `sum(${x})`, total],
  [(x) => `count(${x} > 2)`, (values) => values.filter((value) => value > 2).length],
  [
    (x) => `Math.floor(avg(${x}) ?? 1)`,
    (values) => (values.length > 0 ? Math.floor(total(values) / values.length) : 1),
  ],
  [(x) => `(min(${x}) ?? 2)`, (values) => (values.length > 0 ? Math.min(...values) : 2)],
  [(x) => `(max(${x}) ?? 2)`, (values) => (values.length > 0 ? Math.max(...values) : 2)],
  [(x) => `Number(some(${x} > 3))`, (values) => Number(values.some((value) => value > 3))],
  [(x) => `Number(every(${x} > 0))`, (values) => Number(values.every((value) => value > 0))],
  [(x) => `(collect(${x})[0] ?? 4)`, (values) => values[0] ?? 4],
];
