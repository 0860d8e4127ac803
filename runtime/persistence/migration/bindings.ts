// A store remembers the rulesets that have a formula, check or `before_commit` rule, so that no writer can lack one.

import { digest } from "../../common/digest.js";
import { RulewrightError } from "../../common/errors.js";
import type { Engine } from "../../engine/engine.js";
import { headerText, identityOf } from "../../rules/identity.js";
import { isBinding, type RulesetType } from "../../rules/rule.js";
import type { BindingRuleset, History, Metadata } from "../snapshot/metadata.js";
import { retireId, unusedEntry, withoutNumber } from "./entries.js";

/** The binding rulesets that a database has subscribed, sorted by name. */
export function bindingsOf({ subscriptions }: Engine): BindingRuleset[] {
  const binding = subscriptions.active.filter(({ rule }) => isBinding(rule));
  return [...new Set(binding.map(({ ruleset }) => ruleset))]
    .map((ruleset) => ({ name: ruleset.name, version: versionOf(ruleset) }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Ordinary rules and labels make no difference, and order makes one only among `before_commit` rules. */
function versionOf(ruleset: RulesetType): string {
  const texts = (isBeforeCommit: boolean): string[] =>
    ruleset.rules
      .filter((rule) => isBinding(rule) && (rule.beforeCommit === true) === isBeforeCommit)
      .map((rule) => `${headerText(identityOf(ruleset, rule))} ${rule.fingerprint}`);
  return digest([...texts(false).sort(), ...texts(true)].join("\n"));
}

export function bindingsId(bindings: readonly BindingRuleset[] = []): string {
  return digest(JSON.stringify(bindings.map(({ name, version }) => [name, version])));
}

/** The name under which the writers of a shared database that have these rulesets are present. */
export function bindingsName(bindings: readonly BindingRuleset[] | undefined): string {
  return `bindings ${bindingsId(bindings)}`;
}

export function hasBindingsOf(engine: Engine, history: History | undefined): boolean {
  return bindingsId(history?.bindings) === bindingsId(bindingsOf(engine));
}

/** Whether the store had the database's binding rulesets before its present ones. Retiring one is a step forward. */
export function hasOlderBindings(engine: Engine, history: History | undefined): boolean {
  if (!history || missingFrom(engine, history).length > 0) return false;
  const { knownBindings = [], bindings } = history;
  const position = knownBindings.indexOf(bindingsId(bindingsOf(engine)));
  return position >= 0 && position < knownBindings.indexOf(bindingsId(bindings));
}

/** Throws unless the database has each ruleset that binds the store, or an unused entry that retires it. */
export function requireBindings(engine: Engine, history: History | undefined): void {
  if (!history) return;
  const used = new Set(history.usedEntries);
  const entriesFor = (name: string): string[] =>
    (engine.settings.migrate.retire ?? []).filter((entry) => withoutNumber(entry) === name);
  const required = missingFrom(engine, history).filter((name) =>
    entriesFor(name).every((entry) => used.has(retireId(entry))),
  );
  if (required.length === 0) return;
  const [stale] = required.flatMap(entriesFor);
  const note = stale ? `An entry of migrate is used once, and "${stale}" belongs to an earlier change. ` : "";
  const entries = required.map((name) => JSON.stringify(unusedEntry(name, retireId, used)));
  const [noun, pronoun] = required.length === 1 ? ["ruleset", "it"] : ["rulesets", "them"];
  throw new RulewrightError(
    "ruleset_required",
    `Every writer of this store needs the ${noun} ${required.join(", ")}, whose formulas, checks or before_commit rules hold for all commits. Nothing was changed. Add ${pronoun} to the option rulesets, or open with readOnly. ${note}To do without ${pronoun} for good, open with migrate: { retire: [${entries.join(", ")}] }.`,
  );
}

/** The metadata once the store is bound by the database's rulesets. Call `requireBindings` first. */
export function withBindings<Stored extends Metadata>(engine: Engine, stored: Stored): Stored {
  const history = stored.history!;
  if (hasBindingsOf(engine, history)) return stored;
  const bindings = bindingsOf(engine);
  const id = bindingsId(bindings);
  const retired = missingFrom(engine, history);
  const known = (history.knownBindings ?? []).filter((each) => each !== id || retired.length === 0);
  const entries = (engine.settings.migrate.retire ?? []).map(retireId);
  return {
    ...stored,
    // With its header, commits would go on queueing firings for the ordinary rules of a retired ruleset.
    rulesets: stored.rulesets?.filter(({ name }) => !retired.includes(name)),
    history: {
      ...history,
      bindings,
      knownBindings: [...new Set([...known, id])],
      usedEntries: [...new Set([...history.usedEntries, ...entries])],
    },
  };
}

/** A ruleset that is there and has merely lost its binding rules is a new version, and needs no entry. */
function missingFrom({ settings, subscriptions }: Engine, { bindings = [] }: History): string[] {
  const given = [...settings.rulesets, ...subscriptions.active.map(({ ruleset }) => ruleset)];
  return bindings.map(({ name }) => name).filter((name) => !given.some((ruleset) => ruleset.name === name));
}
