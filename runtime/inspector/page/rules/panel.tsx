import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { type Graph, positionOf, ruleId } from "../../../graph/model.js";
import { type Member, type ProgramRule } from "../../../graph/program.js";
import { CascadeList } from "../cascades/list.js";
import { count, duration } from "../common/format.js";
import { useLive } from "../common/live.js";
import { SourceCode } from "../parts/source.js";
import { RuleLink } from "../parts/values.js";

const MAX_RULES = 12;

export function RulePanel({ rule, graph }: { rule: number; graph: Graph }): VNode {
  const { program, status } = useLive();
  const { invoked, failed, meanRunTime, maxRunTime } = status.stats.rules[rule];
  const facts = useMemo(() => factsOf(program.rules[rule], ruleId(rule), graph), [rule, graph]);
  const figures = {
    [/derive|check/.test(program.rules[rule].trigger) ? "Runs" : "Firings"]: count(invoked),
    Failed: count(failed),
    "Mean run": duration(meanRunTime),
    "Max run": duration(maxRunTime),
  };
  return (
    <aside class="card panel" aria-label="Rule">
      <header>
        <h2 class="grow">
          <RuleLink rule={rule} isPlain />
        </h2>
        {graph.nodes.find(({ id }) => id === ruleId(rule))!.inCycle && (
          <span class="badge failed">in a cycle</span>
        )}
        {!status.subscribed[rule] && <span class="badge">unsubscribed</span>}
      </header>
      <div class="body">
        <div class="padded">
          <dl class="figures">
            {Object.entries(figures).map(([name, value]) => (
              <div>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </div>
            ))}
          </dl>
          <SourceCode rule={rule} />
          <dl class="facts">
            {facts.map(([name, items]) => (
              <>
                <dt>{name}</dt>
                <dd>{items.flatMap((item, i) => (i > 0 ? [", ", item] : [item]))}</dd>
              </>
            ))}
          </dl>
          <h3>Latest cascades</h3>
        </div>
        <CascadeList query={{ rule }} route={{ view: "cascades", rule }} />
      </div>
    </aside>
  );
}

function factsOf(rule: ProgramRule, id: string, { edges }: Graph): [string, readonly (VNode | string)[]][] {
  const names = (members: readonly Member[]): string[] => members.map((member) => member.join("."));
  const neighbours = (near: "from" | "to", far: "from" | "to"): (VNode | string)[] => {
    const all = edges.filter((edge) => edge.kind === "fires" && edge[near] === id);
    const links = all.slice(0, MAX_RULES).map((edge) => <RuleLink rule={positionOf(edge[far])} />);
    return all.length > MAX_RULES ? [...links, `and ${count(all.length - MAX_RULES)} more`] : links;
  };
  const inputs = names(rule.inputs ?? []);
  return Object.entries({
    Inputs: inputs,
    Reads: names(rule.reads).filter((name) => !inputs.includes(name)),
    Writes: names(rule.writes),
    Inserts: rule.inserts,
    Removes: rule.removes,
    "May fire": neighbours("from", "to"),
    "Fired by": neighbours("to", "from"),
  }).filter(([, items]) => items.length > 0);
}
