import { cardinalityText, type DeclaredRelationship } from "../tables/declared-schema.js";
import { components } from "./components.js";
import { firingTargets } from "./firing-edges.js";
import { append } from "../util/lists.js";
import { headerOf, labelOf, type Member, type Program, type ProgramRule } from "./program.js";
import { keysText } from "../util/link-text.js";

export const EDGE_KINDS = ["fires", "triggers", "writes", "reads", "links"] as const;
export type EdgeKind = (typeof EDGE_KINDS)[number];

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

export interface GraphNode {
  /** A generated id, which needs no escaping in any output format. */
  readonly id: string;
  readonly kind: "table" | "rule";
  readonly title: string;
  readonly lines: readonly string[];
  readonly inCycle: boolean;
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  readonly kind: EdgeKind;
  readonly label: string;
  readonly inCycle: boolean;
}

export const ruleId = (position: number): string => `r${position}`;
const tableId = (position: number): string => `t${position}`;
export const positionOf = (id: string): number => Number(id.slice(1));

/** How many names an edge's label spells out. */
const MAX_LABEL_NAMES = 4;

const VERBS: Partial<Record<ProgramRule["trigger"], string>> = {
  derive: "recomputes",
  check: "tests",
  when: "tests",
};

export function graphOf(program: Program): Graph {
  const fires = firesEdges(program);
  const cyclic = new Set(fires.filter(({ inCycle }) => inCycle).map(({ from }) => from));
  const tableIds = new Map(program.tables.map(({ name }, position) => [name, tableId(position)]));
  const tables = program.tables.map(({ name, fields }, position): GraphNode => {
    const lines = fields.map((field) => `${field.name}: ${field.type}`);
    return { id: tableId(position), kind: "table", title: name, lines, inCycle: false };
  });
  const rules = program.rules.map((rule, position): GraphNode => {
    const id = ruleId(position);
    const lines = [...headerOf(rule).split(/(?<=,) /), `${rule.file}:${rule.line}`];
    return { id, kind: "rule", title: labelOf(rule), lines, inCycle: cyclic.has(id) };
  });
  return {
    nodes: [...tables, ...rules],
    edges: [
      ...fires,
      ...program.rules.flatMap((rule, position) => tableEdges(rule, ruleId(position), tableIds)),
      ...program.relationships.map((relationship) => linkEdge(relationship, tableIds)),
    ],
  };
}

/** The part of a graph that has these kinds of edge. Tables list their fields only if links are among them. */
export function subgraphWith({ nodes, edges }: Graph, kinds: readonly EdgeKind[]): Graph {
  const kept = edges.filter(({ kind }) => kinds.includes(kind));
  const touched = new Set(kept.flatMap(({ from, to }) => [from, to]));
  const [hasSchema, hasRules] = [kinds.includes("links"), kinds.some((kind) => kind !== "links")];
  return {
    nodes: nodes.flatMap((node) => {
      if (node.kind === "rule") return hasRules ? [node] : [];
      return hasSchema ? [node] : touched.has(node.id) ? [{ ...node, lines: [] }] : [];
    }),
    edges: kept,
  };
}

/**
 * An `on_time` rule starts a new cascade, so an edge that leads to one is never part of a cycle. Formulas that read each
 * other run once for a row, so it takes a rule among them to make one.
 */
function firesEdges(program: Program): GraphEdge[] {
  const fired = firingTargets(program);
  const isTimer = (position: number): boolean => program.rules[position].trigger === "on_time";
  const component = components(fired.map((targets) => [...targets.keys()].filter((to) => !isTimer(to))));
  const isFormula = (position: number): boolean => program.rules[position].trigger === "derive";
  const withRule = new Set(fired.flatMap((_, position) => (isFormula(position) ? [] : component[position])));
  return fired.flatMap((targets, from) =>
    [...targets].map(([to, changes]): GraphEdge => {
      const inCycle =
        !isTimer(to) &&
        component[from] === component[to] &&
        withRule.has(component[to]) &&
        !(from === to && isFormula(to));
      const verb = VERBS[program.rules[to].trigger] ?? "fires";
      const label = `${verb}${isTimer(to) ? " later" : inCycle ? " (cycle)" : ""}: ${listOf(changes)}`;
      return { from: ruleId(from), to: ruleId(to), kind: "fires", label, inCycle };
    }),
  );
}

function tableEdges(rule: ProgramRule, id: string, tableIds: ReadonlyMap<string, string>): GraphEdge[] {
  const edge = (kind: EdgeKind, table: string, label: string): GraphEdge => {
    const [from, to] = kind === "writes" ? [id, tableIds.get(table)!] : [tableIds.get(table)!, id];
    return { from, to, kind, label, inCycle: false };
  };
  const effects = new Map<string, string[]>();
  for (const [table, text] of byTable(rule.trigger === "derive" ? "derives" : "writes", rule.writes))
    append(effects, table, text);
  for (const table of rule.inserts) append(effects, table, "inserts");
  for (const table of rule.removes) append(effects, table, "removes");
  // A formula, check or condition is set off by a new row of its table, and by all that its expression reads.
  const { inputs } = rule;
  const triggers = inputs
    ? byTable(rule.trigger === "derive" ? "input" : rule.trigger, [[rule.table], ...inputs])
    : [[rule.table, `${rule.trigger} ${listOf(rule.fields ?? [])}`.trim()]];
  const reads = rule.reads.filter((read) => !inputs?.some((input) => input.join() === read.join()));
  return [
    ...triggers.map(([table, label]) => edge("triggers", table, label)),
    ...[...effects].map(([table, texts]) => edge("writes", table, texts.join("; "))),
    ...byTable("reads", reads).map(([table, text]) => edge("reads", table, text)),
  ];
}

function byTable(verb: string, members: readonly Member[]): [table: string, text: string][] {
  const names = new Map<string, (string | undefined)[]>();
  for (const [table, name] of members) append(names, table, name);
  return [...names].map(([table, all]) => {
    return [table, `${verb} ${listOf(all.filter((name) => name !== undefined))}`.trim()];
  });
}

function linkEdge(relationship: DeclaredRelationship, tableIds: ReadonlyMap<string, string>): GraphEdge {
  const { parent, child, many, pairsTable } = relationship;
  const ends = [
    parent.link && `${parent.link}${many ? "[]" : ""}`,
    pairsTable ? `${child.link}[]` : child.link,
  ]
    .filter(Boolean)
    .join(" / ");
  const equalities = keysText(parent, child);
  const keys = equalities && ` where ${equalities}`;
  const [from, to] = [tableIds.get(parent.table)!, tableIds.get(child.table)!];
  return {
    from,
    to,
    kind: "links",
    label: `${cardinalityText(relationship)} ${ends}${keys}`,
    inCycle: false,
  };
}

function listOf(names: readonly string[]): string {
  if (names.length <= MAX_LABEL_NAMES) return names.join(", ");
  return `${names.slice(0, MAX_LABEL_NAMES - 1).join(", ")} and ${names.length - MAX_LABEL_NAMES + 1} more`;
}
