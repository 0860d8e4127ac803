import { identityOf } from "../../rules/identity.js";
import { Cascade } from "../../rules/queue.js";
import type { OldFields, Subscription } from "../../rules/subscription.js";
import type { EventType } from "../../api/rules.js";
import { identityOfFiring, ruleKey } from "../firings/matching.js";
import type { PendingFiring } from "../snapshot/snapshot.js";

/** A firing of a shared database. Every process knows of it, and its owner runs it. */
export class SharedFiring {
  /** Its place in the order of all firings. */
  id = 0;
  /** In a serial group, a firing whose rule has committed is `performing` until its effects have ended. */
  state: "absent" | "waiting" | "performing" = "absent";
  /** A process, or `null` while it waits for one that has its ruleset. */
  owner: string | null = null;
  depth = 1;
  isStored = false;

  // The rest matters only to the owner.
  subscription: Subscription = undefined!;
  old: OldFields | undefined = undefined;
  cascade = new Cascade();
  /** The trace's number for the commit that queued it. */
  cause = -1;
  queuedAt = performance.now();
  conflicts = 0;
  /** Whether the rule's statistics count it as pending. */
  isPending = false;
  private knownKey: string | undefined;

  /** @param anchor `undefined` if the row is gone */
  constructor(
    readonly ruleset: string,
    readonly rule: string,
    readonly event: EventType,
    public anchor: object | undefined,
    readonly describe: () => PendingFiring,
  ) {}

  /** Counts it as this process's to run. */
  schedule(): void {
    this.isPending = true;
    this.subscription.counters.scheduled++;
  }

  /** The same for all firings of one rule. Its name will not do: another version may have it at another position. */
  get key(): string {
    const { subscription } = this;
    return (this.knownKey ??= `${this.ruleset}.${ruleKey(subscription ? identityOf(subscription.ruleset, subscription.rule) : identityOfFiring(this.describe()))}`);
  }

  get label(): string {
    return `${this.ruleset}.${this.rule}`;
  }
}
