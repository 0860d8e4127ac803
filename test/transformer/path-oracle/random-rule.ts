import { Interpreter } from "./interpreter.js";
import { Rejected } from "./loops.js";
import { blocksOf, type Model, type Path, type Rule, type Statement } from "./model.js";
import { type Tag, Writer } from "./random-statement.js";
import type { Random } from "./random.js";
import { Unspecified, World } from "./world.js";

/** A list of statements to add to, and what may be mentioned there. */
interface Slot {
  block: Statement[];
  tags: Tag[];
  labels: string[];
  heads: Path[];
}

/** Grows a rule a statement at a time. Drafts that the language forbids go to `rejected`. */
export function randomRule(model: Model, random: Random, rejected: Rule[]): Rule {
  const rule: Rule = {
    anchor: random.pick(model.tables),
    tag: random.chance(0.3) ? "A" : undefined,
    body: [],
  };
  const slots: Slot[] = [
    { block: rule.body, tags: rule.tag ? [{ name: "A", table: rule.anchor }] : [], labels: [], heads: [] },
  ];
  for (let id = 0; id < 20; id++) {
    const slot = random.pick(slots);
    const writer = new Writer(model, random, id, [...slot.tags], slot.labels, slot.heads);
    const statement = writer.statement(slot.block.length === 0 && id < 8);
    slot.block.push(statement);
    try {
      new Interpreter(new World(model)).run(rule);
    } catch (error) {
      if (error instanceof Rejected) rejected.push(structuredClone(rule));
      else if (!(error instanceof Unspecified)) throw error;
      slot.block.pop();
      continue;
    }
    const { label, nomatch } = statement as { label?: string; nomatch?: Statement[] };
    const labels = label ? [...slot.labels, label] : slot.labels;
    const heads = statement.kind === "for" ? [...slot.heads, statement.path] : slot.heads;
    for (const block of blocksOf(statement)) {
      const inner = { block, tags: writer.tags, labels, heads };
      slots.push(...(block === nomatch ? [{ ...slot, block }] : [inner, inner]));
    }
  }
  return rule;
}
