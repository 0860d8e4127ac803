import type { SchemaDefinition } from "../../tables/definition.js";
import type { TableSet } from "../../tables/table-set.js";
import type { PendingFiring } from "../snapshot/snapshot.js";
import { firingFromJson, firingToJson } from "../snapshot/json.js";
import { SharedFiring } from "./firing.js";
import { FIRING, type StoredRecord } from "./ledger.js";

/** What a firing's record has beside the firing itself. Without it, the firing waits for an owner. */
export interface Standing {
  readonly owner?: string | null;
  readonly depth?: number;
  readonly state?: "waiting" | "performing";
}

type Shelves<Key> = Map<Key, Set<SharedFiring>>;

const NO_FIRINGS: ReadonlySet<SharedFiring> = new Set();

/**
 * The firings that a shared database owes. Changes to it roll back with the store's undo log. A firing that
 * ends or changes owner keeps its place in the sets until `settle`, so that a rollback cannot disturb the order.
 */
export class Backlog {
  private readonly stored = new Map<number, SharedFiring>();
  private readonly byOwner: Shelves<string | null> = new Map();
  private byGroup: Shelves<string | undefined> = new Map();
  private groups: ReadonlyMap<string, string | undefined> = new Map();
  /** By rule and anchor. */
  private readonly waiting = new Map<string, WeakMap<object, SharedFiring>>();
  /** What has changed since `settle`, with the owner that it is filed under. */
  private readonly touched = new Map<SharedFiring, string | null>();

  private offered: SharedFiring[] = [];

  /** @param self this process's name as an owner */
  constructor(
    private readonly tableSet: TableSet,
    readonly self: string,
  ) {}

  /** Oldest first. The set is live. */
  ownedBy(owner: string | null): ReadonlySet<SharedFiring> {
    return this.byOwner.get(owner) ?? NO_FIRINGS;
  }

  owners(): (string | null)[] {
    return [...this.byOwner.keys()];
  }

  groupOf(firing: SharedFiring): string | undefined {
    return this.groups.get(firing.ruleset);
  }

  /** @param groups each ruleset's serial group */
  regroup(groups: ReadonlyMap<string, string | undefined>): void {
    this.groups = groups;
    this.byGroup = new Map();
    for (const firing of this.stored.values()) this.fileInGroup(firing);
  }

  /** The firing whose turn it is in this one's serial group. This process's effects keep their order anyway. */
  turnOf(firing: SharedFiring): SharedFiring {
    for (const other of this.byGroup.get(this.groupOf(firing)) ?? NO_FIRINGS) {
      if (other.state === "waiting" || (other.state === "performing" && other.owner !== this.self))
        return other;
    }
    return firing;
  }

  /** Whether this process may run the firing now. */
  isReady(firing: SharedFiring): boolean {
    const isMine = firing.state === "waiting" && firing.owner === this.self;
    return isMine && firing.subscription?.isActive && this.turnOf(firing) === firing;
  }

  /** Gives one ready firing after another, and goes on with those that are queued between its calls. */
  readyFirings(): () => SharedFiring | undefined {
    const known = this.ownedBy(this.self).values();
    const offered: SharedFiring[] = (this.offered = []);
    let [left, next] = [this.ownedBy(this.self).size, 0];
    return () => {
      while (left > 0 || next < offered.length) {
        const firing: SharedFiring = left-- > 0 ? known.next().value! : offered[next++];
        if (this.isReady(firing)) return firing;
      }
      return undefined;
    };
  }

  /** Queues a firing, unless its rule already waits for the anchor. */
  offer(firing: SharedFiring): void {
    const anchors = this.anchorsOf(firing);
    const before = anchors.get(firing.anchor!);
    if (before?.state === "waiting") return;
    firing.id = this.tableSet.nextStamp++;
    firing.state = "waiting";
    this.file(firing);
    this.offered.push(firing);
    this.touched.set(firing, firing.owner);
    this.tableSet.undoLog.onRollback(() => {
      firing.state = "absent";
      this.unfile(firing, firing.owner);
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

  /** Marks a firing as `performing`. Its effects end after those of the one before, which can therefore go. */
  perform(firing: SharedFiring): void {
    for (const other of this.byGroup.get(this.groupOf(firing)) ?? NO_FIRINGS) {
      if (other === firing) break;
      if (other.state === "performing") this.change(other, "absent");
    }
    this.change(firing, "performing");
  }

  /** What has to be stored of the changes since `settle`. */
  records(): StoredRecord[] {
    const records: StoredRecord[] = [];
    for (const firing of this.touched.keys()) {
      const { id, state, owner, depth } = firing;
      if (state !== "absent") {
        const standing: Standing = { state, owner, depth };
        records.push([FIRING, id, { ...(firingToJson(firing.describe()) as object), ...standing }]);
      } else if (firing.isStored) {
        records.push([FIRING, id, null]);
      }
    }
    return records;
  }

  /** Takes in another process's records, once their rows are in the store. Call `settle` afterwards. */
  apply(records: readonly StoredRecord[], isWhole: boolean): void {
    const firings = records.filter(([kind]) => kind === FIRING).sort((a, b) => a[1] - b[1]);
    if (isWhole) for (const firing of this.stored.values()) this.change(firing, "absent");
    for (const [, id, data] of firings) {
      const firing = this.stored.get(id) ?? (data && this.load(id, data));
      const { state = "waiting", owner = null }: Standing = data ?? {};
      if (firing) this.change(firing, data ? state : "absent", owner);
    }
  }

  /** Makes the changes final, and gives the firings that they were about. */
  settle(): SharedFiring[] {
    const changed = [...this.touched.keys()];
    for (const [firing, filedUnder] of this.touched) {
      firing.isStored = firing.state !== "absent";
      if (!firing.isStored) {
        this.stored.delete(firing.id);
        this.unfile(firing, filedUnder);
        continue;
      }
      this.stored.set(firing.id, firing);
      if (firing.owner === filedUnder) continue;
      takeOff(this.byOwner, filedUnder, firing);
      putOn(this.byOwner, firing.owner, firing);
    }
    this.touched.clear();
    this.offered = [];
    return changed;
  }

  private load(id: number, data: object): SharedFiring {
    const { owner = null, depth = 1 }: Standing = data;
    const owed = owedIn(this.tableSet.definition, data);
    const table = this.tableSet.table(owed.table);
    const anchor = table.rows[table.slotOf(owed.row)];
    const firing = new SharedFiring(owed.ruleset, owed.rule, owed.event, anchor, () => owed);
    this.file(Object.assign(firing, { id, owner, depth }));
    return firing;
  }

  private file(firing: SharedFiring): void {
    putOn(this.byOwner, firing.owner, firing);
    this.fileInGroup(firing);
    if (firing.anchor) this.anchorsOf(firing).set(firing.anchor, firing);
  }

  private fileInGroup(firing: SharedFiring): void {
    if (this.groupOf(firing) !== undefined) putOn(this.byGroup, this.groupOf(firing), firing);
  }

  private unfile(firing: SharedFiring, owner: string | null): void {
    takeOff(this.byOwner, owner, firing);
    takeOff(this.byGroup, this.groupOf(firing), firing);
    const anchors = this.anchorsOf(firing);
    if (firing.anchor && anchors.get(firing.anchor) === firing) anchors.delete(firing.anchor);
  }

  private anchorsOf({ label }: SharedFiring): WeakMap<object, SharedFiring> {
    if (!this.waiting.has(label)) this.waiting.set(label, new WeakMap());
    return this.waiting.get(label)!;
  }
}

/** The firing of a record, without its standing. */
export function owedIn(schema: SchemaDefinition, data: object): PendingFiring {
  const entries = Object.entries(data).filter(([key]) => !["state", "owner", "depth"].includes(key));
  return firingFromJson(schema, Object.fromEntries(entries));
}

function putOn<Key>(shelves: Shelves<Key>, key: Key, firing: SharedFiring): void {
  if (!shelves.get(key)?.add(firing)) shelves.set(key, new Set([firing]));
}

function takeOff<Key>(shelves: Shelves<Key>, key: Key, firing: SharedFiring): void {
  const firings = shelves.get(key);
  if (firings?.delete(firing) && firings.size === 0) shelves.delete(key);
}
