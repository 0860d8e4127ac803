import type { Database } from "../api/database.js";
import type { RuleHost } from "./host.js";
import { RulewrightError } from "../common/errors.js";
import { afterEffect, runEffect } from "./effect-context.js";
import type { Subscription } from "./subscription.js";

export type Effect = (db: Database) => unknown;

/** An effect, with its firing if that is not the one whose transaction commits: a `before_commit` rule runs inside another. */
export interface RequestedEffect {
  readonly run: Effect;
  readonly firing: Requester | undefined;
}

interface Requester {
  readonly subscription: Subscription;
  readonly anchor: object;
}

/** The effects of each open database. */
const open = new Set<Effects>();

/** Adds an effect to the rule that is running, in whichever database that is. */
export function requestEffect(effect: Effect): void {
  let innermost: Effects | undefined;
  for (const effects of open) if (effects.ruleLevel > (innermost?.ruleLevel ?? 0)) innermost = effects;
  if (innermost) {
    innermost.afterEffect = afterEffect;
    return innermost.request((database) => runEffect(effect, database));
  }
  throw new RulewrightError(
    "no_open_transaction",
    "after_commit was called when its rule had already ended. Call it from the rule itself.",
  );
}

/** The functions that rules pass to `after_commit`. */
export class Effects {
  /** How many have been released and have not finished. */
  running = 0;
  /** It comes with the first effect, so that a bundle without one leaves it out. */
  afterEffect: typeof afterEffect | undefined = undefined;
  private requested: RequestedEffect[] = [];
  private requester: Requester | undefined = undefined;
  private database!: Database;
  /** The last effect of each serial group. */
  private readonly tails = new Map<string, Promise<void>>();
  private waiters: (() => void)[] = [];

  constructor(private readonly host: RuleHost) {}

  /** Above 0 while a rule of this database runs, and highest for the innermost such database. */
  get ruleLevel(): number {
    return this.host.transactions.isInRule ? this.host.tableSet.entered : 0;
  }

  start(database: Database): void {
    this.database = database;
    open.add(this);
  }

  stop(): void {
    open.delete(this);
  }

  request(effect: Effect): void {
    const { requested } = this;
    requested.push({ run: effect, firing: this.requester });
    this.host.tableSet.undoLog.onRollback(() => requested.pop());
  }

  /** Counts what `work` requests as the effects of this firing. */
  requestAs(subscription: Subscription, anchor: object, work: () => void): void {
    this.requester = { subscription, anchor };
    try {
      work();
    } finally {
      this.requester = undefined;
    }
  }

  /** What the running rule has requested, for a caller that learns only later whether it committed. */
  take(): readonly RequestedEffect[] {
    const { requested } = this;
    this.requested = [];
    return [...requested];
  }

  /** A rule or the application has committed: the effects start once that is stored. */
  release(subscription?: Subscription, anchor?: object): void {
    if (this.requested.length > 0) this.schedule(this.take(), subscription, anchor, this.host.stored());
  }

  schedule(
    effects: readonly RequestedEffect[],
    rule: Subscription | undefined,
    row: object | undefined,
    stored: Promise<void>,
  ): void {
    // A failed write is reported by `commit`, `idle` and the log. Its effects just never start.
    const isStored = stored.then(
      () => true,
      () => false,
    );
    for (const { run: effect, firing } of effects) {
      const { subscription, anchor } = firing ?? { subscription: rule!, anchor: row! };
      const group = subscription.ruleset.serialGroup;
      this.running++;
      const before = group === undefined ? undefined : this.tails.get(group);
      const done = this.perform(effect, subscription, anchor, before?.then(() => isStored) ?? isStored);
      if (group !== undefined) this.tails.set(group, done);
    }
  }

  /** Does the work of `idle` or `close`, unless an effect would wait for itself by that. */
  guard(method: string, work: () => Promise<void>): Promise<void> {
    return this.afterEffect ? this.afterEffect(this.database, method, work) : work();
  }

  /** Resolves when the effects released so far in a serial group have finished. */
  async finishedIn(group: string): Promise<void> {
    await this.tails.get(group);
  }

  async finished(): Promise<void> {
    if (this.running > 0) await new Promise<void>((resolve) => this.waiters.push(resolve));
  }

  private async perform(
    effect: Effect,
    rule: Subscription,
    anchor: object,
    ready: Promise<boolean>,
  ): Promise<void> {
    try {
      if (!(await ready)) return;
      while (this.host.transactions.depth > 0) await undefined;
      await this.call(effect);
    } catch (error) {
      this.host.log.failure(error, rule, anchor, "An effect of rule");
    } finally {
      if (--this.running === 0) for (const resolve of this.waiters.splice(0)) resolve();
    }
  }

  /** Until its first `await`, row classes know which database the effect means. */
  private call(effect: Effect): unknown {
    const { tableSet } = this.host;
    const outer = tableSet.enter();
    try {
      return effect(this.database);
    } finally {
      tableSet.leave(outer);
    }
  }
}
