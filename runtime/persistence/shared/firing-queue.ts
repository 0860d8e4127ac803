import type { TableSet } from "../../tables/table-set.js";
import { FIRING, type StoredRecord } from "./commit-log.js";
import { SharedFiring } from "./firing.js";
import { FiringIndex } from "./firing-index.js";
import { firingRecord, type FiringStatus, pendingFiringOf } from "./firing-records.js";

/**
 * The firings of a shared database that were queued and have not run. Changes to the queue roll back with the
 * undo log. A firing that ends or changes owner keeps its place in the indexes until `finalize`, so that a
 * rollback cannot disturb the order.
 */
export class SharedFiringQueue {
  private readonly stored = new Map<number, SharedFiring>();
  private readonly byOwner = new FiringIndex<string | null>();
  private byGroup = new FiringIndex<string | undefined>();
  private groups: ReadonlyMap<string, string | undefined> = new Map();
  private isStranded: (firing: SharedFiring) => boolean = () => false;
  /** By rule and anchor. */
  private readonly waiting = new Map<string, WeakMap<object, SharedFiring>>();
  /** What has changed since `finalize`, with the owner that it is indexed under. */
  private readonly touched = new Map<SharedFiring, string | null>();

  private enqueued: SharedFiring[] = [];

  /** @param self this process's name as an owner */
  constructor(
    private readonly tableSet: TableSet,
    readonly self: string,
  ) {}

  /** Oldest first. The set is live. */
  ownedBy(owner: string | null): ReadonlySet<SharedFiring> {
    return this.byOwner.get(owner);
  }

  owners(): (string | null)[] {
    return this.byOwner.keys();
  }

  groupOf(firing: SharedFiring): string | undefined {
    return this.groups.get(firing.ruleset);
  }

  /**
   * @param groups each ruleset's serial group
   * @param isStranded tells the firings that no worker is expected for, which must not hold up their group
   */
  regroup(
    groups: ReadonlyMap<string, string | undefined>,
    isStranded: (firing: SharedFiring) => boolean,
  ): void {
    this.isStranded = isStranded;
    this.groups = groups;
    this.byGroup = new FiringIndex();
    for (const firing of this.stored.values()) this.addToGroup(firing);
  }

  /** The firing whose turn it is in this one's serial group. This process's effects keep their order anyway. */
  firstInGroup(firing: SharedFiring): SharedFiring {
    for (const other of this.byGroup.get(this.groupOf(firing))) {
      if (other.owner === null && this.isStranded(other)) continue;
      if (other.state === "waiting" || (other.state === "performing" && other.owner !== this.self))
        return other;
    }
    return firing;
  }

  /** Whether this process may run the firing now. */
  isReady(firing: SharedFiring): boolean {
    const isMine = firing.state === "waiting" && firing.owner === this.self;
    return isMine && firing.subscription?.isActive && this.firstInGroup(firing) === firing;
  }

  /** Gives one ready firing after another, and goes on with those that are queued between its calls. */
  readyFirings(): () => SharedFiring | undefined {
    const known = this.ownedBy(this.self).values();
    const enqueued: SharedFiring[] = (this.enqueued = []);
    let [left, next] = [this.ownedBy(this.self).size, 0];
    return () => {
      while (left > 0 || next < enqueued.length) {
        const firing: SharedFiring = left-- > 0 ? known.next().value! : enqueued[next++];
        if (this.isReady(firing)) return firing;
      }
      return undefined;
    };
  }

  /** Queues a firing, unless its rule already waits for the anchor. */
  enqueue(firing: SharedFiring): void {
    const anchors = this.anchorsOf(firing);
    const before = anchors.get(firing.anchor!);
    if (before?.state === "waiting") return;
    firing.id = this.tableSet.nextStamp++;
    firing.state = "waiting";
    this.addToIndexes(firing);
    this.enqueued.push(firing);
    this.touched.set(firing, firing.owner);
    this.tableSet.undoLog.onRollback(() => {
      firing.state = "absent";
      this.removeFromIndexes(firing, firing.owner);
      this.touched.delete(firing);
      if (before) anchors.set(firing.anchor!, before);
    });
  }

  change(firing: SharedFiring, state: SharedFiring["state"], owner = firing.owner): void {
    const before = { state: firing.state, owner: firing.owner };
    const isFirst = !this.touched.has(firing);
    if (isFirst) this.touched.set(firing, firing.owner);
    firing.state = state;
    firing.owner = owner;
    this.tableSet.undoLog.onRollback(() => {
      Object.assign(firing, before);
      if (isFirst) this.touched.delete(firing);
    });
  }

  /** Marks a firing as `performing`. A group's effects run in order, so it also stands for the earlier ones, which go. */
  startEffects(firing: SharedFiring): void {
    for (const other of this.byGroup.get(this.groupOf(firing))) {
      if (other === firing) break;
      if (other.state === "performing") this.change(other, "absent");
    }
    this.change(firing, "performing");
  }

  /** What has to be stored of the changes since `finalize`. */
  records(): StoredRecord[] {
    const records: StoredRecord[] = [];
    for (const firing of this.touched.keys()) {
      const { id, state, owner, depth } = firing;
      if (state !== "absent") {
        records.push(firingRecord(id, firing.describe(), { state, owner, depth }));
      } else if (firing.isStored) {
        records.push([FIRING, id, null]);
      }
    }
    return records;
  }

  /** Takes in another process's records, once their rows are in the store. Call `finalize` afterwards. */
  apply(records: readonly StoredRecord[], isFullState: boolean): void {
    const firings = records.filter(([kind]) => kind === FIRING).sort((a, b) => a[1] - b[1]);
    if (isFullState) for (const firing of this.stored.values()) this.change(firing, "absent");
    for (const [, id, data] of firings) {
      const firing = this.stored.get(id) ?? (data && this.load(id, data));
      const { state = "waiting", owner = null }: FiringStatus = data ?? {};
      if (firing) this.change(firing, data ? state : "absent", owner);
    }
  }

  /** Makes the changes final, and gives the firings that they were about. */
  finalize(): SharedFiring[] {
    const changed = [...this.touched.keys()];
    for (const [firing, indexedOwner] of this.touched) {
      firing.isStored = firing.state !== "absent";
      if (!firing.isStored) {
        this.stored.delete(firing.id);
        this.removeFromIndexes(firing, indexedOwner);
        continue;
      }
      this.stored.set(firing.id, firing);
      if (firing.owner === indexedOwner) continue;
      this.byOwner.delete(indexedOwner, firing);
      this.byOwner.add(firing.owner, firing);
    }
    this.touched.clear();
    this.enqueued = [];
    return changed;
  }

  private load(id: number, data: object): SharedFiring {
    const { owner = null, depth = 1 }: FiringStatus = data;
    const pending = pendingFiringOf(this.tableSet.definition, data);
    const table = this.tableSet.table(pending.table);
    const anchor = table.rows[table.slotOf(pending.row)];
    const firing = new SharedFiring(pending.ruleset, pending.rule, pending.event, anchor, () => pending);
    this.addToIndexes(Object.assign(firing, { id, owner, depth }));
    return firing;
  }

  private addToIndexes(firing: SharedFiring): void {
    this.byOwner.add(firing.owner, firing);
    this.addToGroup(firing);
    if (firing.anchor) this.anchorsOf(firing).set(firing.anchor, firing);
  }

  private addToGroup(firing: SharedFiring): void {
    if (this.groupOf(firing) !== undefined) this.byGroup.add(this.groupOf(firing), firing);
  }

  private removeFromIndexes(firing: SharedFiring, owner: string | null): void {
    this.byOwner.delete(owner, firing);
    this.byGroup.delete(this.groupOf(firing), firing);
    const anchors = this.anchorsOf(firing);
    if (firing.anchor && anchors.get(firing.anchor) === firing) anchors.delete(firing.anchor);
  }

  private anchorsOf({ key }: SharedFiring): WeakMap<object, SharedFiring> {
    if (!this.waiting.has(key)) this.waiting.set(key, new WeakMap());
    return this.waiting.get(key)!;
  }
}
