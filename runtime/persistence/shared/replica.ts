import type { Engine } from "../../engine/engine.js";
import type { Identity } from "../../tables/constraints.js";
import { revive } from "../firings/pending-firings.js";
import type { Attempt } from "./attempt.js";
import type { RulesetHeader } from "../snapshot/metadata.js";
import { Compatibility } from "./compatibility.js";
import { SharedFiringQueue } from "./firing-queue.js";
import type { SharedFiring } from "./firing.js";
import { addWrites, KeySet, WHOLE } from "./key-set.js";
import { type LogEntry, RULESETS, type FullState } from "./commit-log.js";
import { RulesetRegistry } from "./ruleset-registry.js";
import { applyRows, changedRecords, countersOf, identitiesIn } from "./row-records.js";

/** One process's copy of a shared database. Outside `runTentatively`, it holds only what the commit log has taken. */
export class Replica {
  readonly firingQueue: SharedFiringQueue;
  readonly registry: RulesetRegistry;
  readonly compatibility: Compatibility;
  readonly identities: readonly Identity[];
  /** During a tentative run: the first id that is not final. */
  firstTentativeId = 0;
  /** How often a function of `db.commit` has run again after a conflict. */
  retriedCommits = 0;
  /** The attempt whose function or rule is running. */
  running: Attempt | undefined = undefined;
  /** The work that brings derived fields in line with their formulas, while they are not. */
  recompute: (() => void) | undefined = undefined;
  /** Hears of each firing that has come, gone or changed hands for good. */
  onFiringChanged: (firing: SharedFiring) => void = () => {};
  /** Headers that a commit under way has stored. */
  private newHeaders: readonly RulesetHeader[] | undefined;

  constructor(readonly engine: Engine) {
    this.firingQueue = new SharedFiringQueue(engine.tableSet, crypto.randomUUID());
    this.registry = new RulesetRegistry(engine);
    this.compatibility = new Compatibility(engine);
    this.identities = identitiesIn(engine.tableSet);
  }

  /** Runs `work` once the application has no transaction open. One from `begin` can last into a microtask. */
  async outsideTransaction<T>(work: () => T): Promise<T> {
    while (this.engine.transactions.depth > 0) await undefined;
    return work();
  }

  /** Runs `work` with writing allowed, rolls it back, and gives what it would have stored, if anything. */
  runTentatively(work: () => void): LogEntry | undefined {
    const { tableSet, transactions, changes } = this.engine;
    const { refusal } = tableSet;
    const before = countersOf(tableSet);
    this.firstTentativeId = tableSet.nextId;
    tableSet.refusal = undefined;
    const outer = transactions.open();
    try {
      work();
      changes.collect(0);
      const records = [...changedRecords(changes), ...this.firingQueue.records()];
      if (this.newHeaders) records.push([RULESETS, 0, this.newHeaders]);
      const counters = countersOf(tableSet);
      return records.length > 0 || counters.nextId !== before.nextId ? { counters, records } : undefined;
    } finally {
      transactions.close(outer);
      tableSet.undoLog.rollback(0);
      Object.assign(tableSet, { refusal, nextId: before.nextId, nextStamp: before.nextStamp });
      this.newHeaders = undefined;
    }
  }

  /** Part of a commit: stores new headers. */
  setHeaders(headers: readonly RulesetHeader[]): void {
    this.newHeaders = headers;
  }

  /** Takes in other processes' commits, and adds what they wrote to `written`. */
  applyRemote(updates: readonly LogEntry[] | FullState, written?: KeySet): void {
    if (!("schema" in updates)) return updates.forEach((entry) => this.apply(entry, false, written));
    this.compatibility.check(updates);
    this.apply(updates, true, written);
    this.recompute = this.engine.reloaded();
  }

  /** Makes final what the commits just applied have done to firings and headers. */
  finalize(): void {
    const { firingQueue, registry, newHeaders } = this;
    const changed = firingQueue.finalize();
    if (newHeaders) {
      registry.update(newHeaders);
      firingQueue.regroup(registry.groups(), registry.isStranded);
      this.newHeaders = undefined;
    }
    for (const firing of changed) {
      const isOurs = firing.state === "waiting" && firing.owner === firingQueue.self;
      if (isOurs && !firing.isPending) this.adopt(firing);
      if (!isOurs && firing.isPending) {
        firing.isPending = false;
        firing.subscription.counters.abandoned++;
      }
      this.onFiringChanged(firing);
    }
  }

  /** Prepares a firing that comes from the commit log to be run here. */
  private adopt(firing: SharedFiring): void {
    const subscription = this.registry.ruleFor(firing);
    if (!subscription) return;
    const { anchor, old } = revive(subscription, firing.describe());
    Object.assign(firing, { subscription, anchor, old });
    firing.cascade.allowance = Math.min(firing.cascade.allowance, this.engine.settings.maxCascade);
    firing.schedule();
  }

  private apply(entry: LogEntry, isFullState: boolean, written: KeySet | undefined): void {
    const { engine, identities } = this;
    const { tableSet, changes } = engine;
    const [nextId, counts] = [tableSet.nextId, identities.map(({ last }) => last)];
    try {
      applyRows(tableSet, entry, isFullState);
      this.firingQueue.apply(entry.records, isFullState);
    } catch (error) {
      tableSet.undoLog.rollback(0);
      throw error;
    }
    const headers = entry.records.find(([kind]) => kind === RULESETS)?.[2] ?? (isFullState ? [] : undefined);
    this.newHeaders = headers as RulesetHeader[] | undefined;

    changes.collect(0);
    if (written) {
      addWrites(written, changes);
      if (tableSet.nextId !== nextId) written.add(tableSet, WHOLE);
      identities.forEach((identity, i) => identity.last !== counts[i] && written.add(identity, WHOLE));
    }
    if (changes.count > 0 && engine.isStarted) engine.trace?.commit(changes);
    engine.publish();
    this.finalize();
  }
}
