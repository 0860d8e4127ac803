import { SPARE } from "./interpreter.js";
import {
  type Expression,
  type Model,
  type Ordering,
  ownField,
  type Path,
  type Rule,
  type Statement,
} from "./model.js";

const INDEX_FORMS = [
  "index by_k on $(k)",
  "hash index by_k on $(k)",
  "index by_k on $(k, id)",
  "index by_k on $(k) where k > 1",
  "hash index by_k on $(k, id)",
];

/** With `indexes`, each table gets one of several kinds of index on `k`, starting with that one. */
export function printSchema({ tables, links, singleton }: Model, indexes?: number): string {
  const lines = tables.map((table) => {
    const references = links
      .filter(({ from, name }) => from === table && name)
      .map(({ name, to, many, inverse }) => {
        const using = inverse.name ? ` using ${inverse.name}` : "";
        return `, ${name} references ${to}${many ? "[]" : ""}${using}`;
      });
    return `${table === singleton?.table ? "singleton " : ""}table ${table} (id int32, k int32, ${ownField(table)} int32, go int32, tenth decimal(1) default 0.1${references.join("")})`;
  });
  const form = (i: number) => INDEX_FORMS[(indexes! + i) % INDEX_FORMS.length];
  if (indexes !== undefined) lines.push(...tables.map((table, i) => form(i).replace("$", table)));
  return lines.join("\n");
}

/** A module with the rulesets `r0`, `r1` and so on, each of one rule. */
export function printRules(rules: Rule[]): string {
  const rulesets = rules.map(({ anchor, tag, body }, i) => {
    const lines = [`let spare = ${SPARE}, turn = 0;`, ...body.map(statement)];
    return `ruleset r${i} ${braces([`on_update(${tag ? `${tag}:` : ""}${anchor}.go) ${braces(lines)}`])}`;
  });
  const globals = "declare function log(...values: unknown[]): void;\ndeclare function nextId(): number;";
  return ['import "./app.ddl";', globals, ...rulesets].join("\n");
}

const braces = (lines: string[]) =>
  `{${lines.map((line) => `\n${line}`.replaceAll("\n", "\n  ")).join("")}\n}`;
const block = (statements: Statement[]) => braces(statements.map(statement));

function statement(s: Statement): string {
  switch (s.kind) {
    case "log":
      return `log(${[s.id, ...s.values.map(expression)].join(", ")});`;
    case "const":
      return `{ const value = ${expression(s.value)}; log(value); }`;
    case "write":
      return `${expression(s.target)} ${s.operator} (${expression(s.value)}) % 4;`;
    case "insert":
      return `if (spare-- > 0) ${s.table}.insert({ id: nextId(), k: ${s.key} });`;
    case "remove":
      return `${path(s.path)}.remove({ force: true });`;
    case "move":
      return `if (spare-- > 0) ${s.child}.${s.link.name} = ${s.parent ?? "null"};`;
    case "break":
    case "continue":
      return `if (++turn % ${s.every} === 0) ${s.kind}${s.label ? ` ${s.label}` : ""};`;
    case "while":
      return `for (let n = 0; n < 2 && ${expression(s.value)} > 0; n++) log(n);`;
    case "of":
      return `for (const n of [${expression(s.value)}, 7]) log(n);`;
    case "switch": {
      const cases = [`case 0: ${block(s.body)} break;`, `default: ${block(s.otherwise)}`];
      return `switch ((${expression(s.value)}) % 2) ${braces(cases)}`;
    }
    default: {
      const head =
        s.kind === "if"
          ? `if (${expression(s.test)})`
          : `for (${path(s.path)}${s.ordering ? clauses(s.ordering) : ""})`;
      const otherwise = s.kind === "if" && s.otherwise ? ` else ${elseBranch(s.otherwise, !s.nomatch)}` : "";
      const nomatch = s.nomatch ? ` nomatch ${block(s.nomatch)}` : "";
      return `${s.label ? `${s.label}: ` : ""}${head} ${block(s.body)}${otherwise}${nomatch}`;
    }
  }
}

function clauses({ keys, limit }: Ordering): string {
  const order = keys.map(({ value, direction }) => `${expression(value)}${direction ? ` ${direction}` : ""}`);
  return `${keys.length > 0 ? ` order by ${order.join(", ")}` : ""}${limit ? ` limit ${expression(limit)}` : ""}`;
}

/** `else if` needs no braces, unless a `nomatch` follows that it would take for its own. */
function elseBranch(statements: Statement[], last: boolean): string {
  return last && statements.length === 1 && statements[0].kind === "if"
    ? statement(statements[0])
    : block(statements);
}

function expression(e: Expression): string {
  if (e.kind === "number") return `${e.value}`;
  if (e.kind === "bare") return e.field;
  if (e.kind === "field")
    return e.path.optional ? `(${path(e.path)}?.${e.field} ?? 9)` : `${path(e.path)}.${e.field}`;
  // Every row has a tenth by default, so their sum gives the count, but only if it is exact.
  if (e.kind === "count" && !e.path.dotted && e.path.steps.length > 1)
    return `sum(${path(e.path)}.tenth) * 10`;
  if (e.kind === "count") return `count(${path(e.path)})`;
  if ("key" in e) return `(${e.kind}(${expression(e.key)})?.id ?? 9)`;
  if ("left" in e) return `${expression(e.left)} ${e.kind} ${expression(e.right)}`;
  const call = `${e.kind}(${expression(e.argument)})`;
  return e.kind === "min" || e.kind === "max" ? `(${call} ?? 9)` : call;
}

function path({ scan, start = "", steps, bareLink, dotted }: Path): string {
  let text = start;
  for (const step of steps) {
    const { table, tag, via, short } = step;
    if (bareLink && step === steps[0]) continue;
    if (dotted && step === steps.at(-1) && via) {
      text += `${text && "."}${via.name}`;
      continue;
    }
    if (via && !short) text += `${text && "."}${via.name}`;
    text += `${text ? "->" : ""}${tag ? `${tag}:` : ""}${via && short ? via.name : table}`;
  }
  return scan ? `/${text}` : text;
}
