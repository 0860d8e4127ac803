import { nextTurn } from "../../common/yield.js";
import { commitBatch } from "./batch.js";
import { ChoreAttempt } from "./chore-attempt.js";
import type { SharedFiring } from "./firing.js";
import type { Ledger } from "./ledger.js";
import type { Replica } from "./replica.js";

/** A process claims about this many milliseconds of work at a time, so that others get their share. */
const [SHARE, UNKNOWN_COST, MOST_CLAIMS] = [50, 10, 1000];
/** How long a serial group waits for the effects of a process that has only lost its connection. */
const GRACE = 2000;

/** What a process does for the shared database beside commits and rules: it moves firings to who can run them. */
export class Chores {
  /** Whether the subscriptions have changed since the other processes were told. */
  mustRegister = true;
  /** Rulesets to retire, unless another process has them. */
  readonly unsubscribed = new Set<string>();
  /** Whether a firing that this process could run may have no owner. */
  mayClaim = false;
  /** How many firings of serial groups have effects under way here. */
  performing = 0;
  private readonly performed: SharedFiring[] = [];
  private absentSince = new Map<string, number>();

  constructor(
    private readonly replica: Replica,
    private readonly ledger: Ledger,
    private readonly wake: () => void,
  ) {
    replica.onSettled = (firing) => this.notice(firing);
  }

  get areDue(): boolean {
    return this.mustRegister || this.performed.length > 0;
  }

  async doThoseDue(): Promise<void> {
    if (this.mustRegister) await this.register();
    const { length } = this.performed;
    if (length === 0) return;
    await this.change(
      () => this.performed.slice(0, length).filter(({ state }) => state === "performing"),
      "absent",
    );
    this.performed.splice(0, length);
    this.performing -= length;
  }

  /** Takes over some firings that have no owner, oldest first. */
  async claim(): Promise<void> {
    const { backlog, rulebook, engine } = this.replica;
    let obsolete: SharedFiring[] = [];
    await this.commit(() => {
      const claimed: SharedFiring[] = [];
      let cost = 0;
      obsolete = [];
      this.mayClaim = false;
      for (const firing of backlog.ownedBy(null)) {
        if (!rulebook.local.has(firing.ruleset)) continue;
        if ((this.mayClaim = cost >= SHARE || claimed.length >= MOST_CLAIMS)) break;
        const counters = rulebook.ruleFor(firing)?.counters;
        if (counters) cost += counters.timed > 0 ? counters.runTime.sum / counters.timed : UNKNOWN_COST;
        if (counters) claimed.push(firing);
        else if (rulebook.isObsolete(firing)) obsolete.push(firing);
      }
      return () => {
        for (const firing of claimed) backlog.change(firing, "waiting", backlog.self);
        for (const firing of obsolete) backlog.change(firing, "absent");
      };
    });
    for (const label of new Set(obsolete.map(({ label }) => label))) {
      engine.log.warn(
        `The shared database owed firings of ${label}, a rule that is gone. They were dropped.`,
      );
    }
  }

  /** Frees the firings of processes that have gone. */
  async sweep(): Promise<void> {
    const { backlog, rulebook } = this.replica;
    // A ruleset can be retired by another process just as this one subscribes it.
    this.mustRegister ||= [...rulebook.local.keys()].some((name) => !rulebook.has(name));
    this.mayClaim ||= rulebook.local.size > 0 && backlog.ownedBy(null).size > 0;
    const others = backlog.owners().filter((owner) => owner !== null && owner !== backlog.self) as string[];
    const gone = others.length > 0 ? await this.ledger.absent(others) : [];
    const now = performance.now();
    this.absentSince = new Map(gone.map((owner) => [owner, this.absentSince.get(owner) ?? now]));
    const left = (state: SharedFiring["state"], owners: readonly string[]): SharedFiring[] =>
      owners.flatMap((owner) => [...backlog.ownedBy(owner)].filter((firing) => firing.state === state));
    await this.change(() => left("waiting", gone), "waiting");
    await this.change(
      () =>
        left(
          "performing",
          gone.filter((owner) => now - this.absentSince.get(owner)! >= GRACE),
        ),
      "absent",
    );
  }

  /** Tells the other processes which rules this one has, so that their commits queue firings for them. */
  private async register(): Promise<void> {
    const { replica, ledger, unsubscribed } = this;
    const { backlog, rulebook } = replica;
    const before = rulebook.local;
    this.mustRegister = false;
    await replica.whenFree(() => rulebook.update());
    for (const name of before.keys()) unsubscribed.add(name);
    for (const name of rulebook.local.keys()) unsubscribed.delete(name);
    try {
      const leaving = [...unsubscribed];
      await ledger.announce([backlog.self, ...rulebook.local.keys()]);
      const retired = leaving.length > 0 ? await ledger.absent(leaving) : [];
      await this.commit(() => {
        const headers = rulebook.revised([...rulebook.local.keys()], retired);
        const dropped = backlog
          .owners()
          .flatMap((owner) => [...backlog.ownedBy(owner)].filter((f) => retired.includes(f.ruleset)));
        const spare = [...backlog.ownedBy(backlog.self)].filter(
          (f) => f.state === "waiting" && !f.subscription?.isActive,
        );
        return () => {
          if (headers) replica.setHeaders(headers);
          for (const firing of spare) backlog.change(firing, "waiting", null);
          for (const firing of dropped) backlog.change(firing, "absent");
        };
      });
      for (const name of leaving) unsubscribed.delete(name);
    } catch (error) {
      this.mustRegister = true;
      throw error;
    }
    this.mayClaim = true;
  }

  private notice(firing: SharedFiring): void {
    const { backlog, rulebook, engine } = this.replica;
    const { state, owner } = firing;
    if (state === "waiting" && owner === null && rulebook.local.has(firing.ruleset)) this.mayClaim = true;
    if (state === "waiting" && owner === backlog.self && !firing.subscription?.isActive)
      this.mustRegister = true;
    if (state !== "performing" || owner !== backlog.self) return;
    this.performing++;
    // Its effects are scheduled when its attempt is concluded, which is still to come.
    void nextTurn()
      .then(() => engine.effects.finishedIn(backlog.groupOf(firing)!))
      .then(() => {
        this.performed.push(firing);
        this.wake();
      });
  }

  /** Puts some firings in a state, without an owner. */
  private async change(find: () => readonly SharedFiring[], state: SharedFiring["state"]): Promise<void> {
    if (find().length === 0) return;
    await this.commit(() => {
      const firings = find();
      return () => firings.forEach((firing) => this.replica.backlog.change(firing, state, null));
    });
  }

  private async commit(plan: () => () => void): Promise<void> {
    await commitBatch(this.replica, this.ledger, (attempts) =>
      attempts.push(new ChoreAttempt(this.replica, plan)),
    );
  }
}
