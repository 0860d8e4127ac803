import { NONE, type Slot } from "../tables/arrays.js";
import type { OldFields, Subscription } from "./subscription.js";
import type { Watch } from "./subscriptions.js";
import type { EventType } from "../api/rules.js";

/** All the firings that follow from one commit by the application. */
export class Cascade {
  /** How many more firings and inserts its rules may cause. */
  allowance = Infinity;
  hasReported = false;
}

/** A place in the queue. The queue uses these objects again, so copy what has to last. */
export class QueuedFiring {
  watch: Watch = undefined!;
  subscription: Subscription = undefined!;
  anchor: object | undefined = undefined;
  /** `NONE` if the anchor is the copy of a removed row. */
  slot: Slot = NONE;
  old: OldFields | undefined = undefined;
  /** 1 for a firing of the application's commit, 2 for a firing of that one's, and so on. */
  depth = 0;
  cascade: Cascade = undefined!;
  /** Only then does it have the two that follow. Under a trace, every firing is timed. */
  isTimed = false;
  queuedAt = 0.5;
  /** The trace's number for the commit that queued it. */
  cause = 0;

  get event(): EventType {
    return this.watch.event;
  }

  stamp(cause: number): void {
    this.queuedAt = performance.now();
    this.cause = cause;
  }

  /** Whether its anchor has been removed since it was queued. */
  get isStale(): boolean {
    return this.slot !== NONE && this.subscription.table.rows[this.slot] !== this.anchor;
  }
}

const INITIAL_CAPACITY = 64;

/** First in, first out, on a ring of reusable objects. */
export class FiringQueue {
  size = 0;
  /** Rises whenever firings leave other than from the front. */
  revision = 0;
  /** How many firings have left from the front. */
  taken = 0;
  /** How many firings at the front have told their rule that it waits for their row. */
  marked = 0;
  private ring: QueuedFiring[] = emptyFirings(INITIAL_CAPACITY);
  private front = 0;

  at(position: number): QueuedFiring {
    return this.ring[(this.front + position) & (this.ring.length - 1)];
  }

  /** Gives the new firing, for the caller to complete. */
  add(watch: Watch, anchor: object | undefined, slot: Slot, cascade: Cascade): QueuedFiring {
    // One place stays free: the firing that was taken last may still be running.
    if (this.size === this.ring.length - 1) this.grow();
    const firing = this.at(this.size++);
    // A place mostly holds these already, and comparing is cheaper than the collector's write barrier.
    if (firing.watch !== watch) {
      firing.watch = watch;
      firing.subscription = watch.subscription;
      firing.old = undefined;
    }
    if (firing.cascade !== cascade) firing.cascade = cascade;
    firing.anchor = anchor;
    firing.slot = slot;
    firing.depth = 1;
    return firing;
  }

  /** The firing at the front. It stays as it is until the next one is taken. */
  take(): QueuedFiring {
    const { ring, front } = this;
    this.front = (front + 1) & (ring.length - 1);
    this.size--;
    this.taken++;
    if (this.marked > 0) this.unmarkFirst(ring[front]);
    return ring[front];
  }

  markWaiting(): void {
    while (this.marked < this.size) {
      const firing = this.at(this.marked++);
      if (firing.slot !== NONE && !firing.isStale) firing.subscription.startWaiting(firing.slot);
    }
  }

  /** Takes out the firings that pass `test`, and gives them. */
  extract(test: (firing: QueuedFiring) => boolean): QueuedFiring[] {
    const [extracted, kept]: QueuedFiring[][] = [[], []];
    for (const firing of this.all()) (test(firing) ? extracted : kept).push(firing);
    if (extracted.length === 0) return extracted;
    for (const firing of this.all().slice(0, this.marked)) this.unmarkFirst(firing);
    this.size = kept.length;
    this.revision++;
    const capacity = Math.max(INITIAL_CAPACITY, 2 ** Math.ceil(Math.log2(kept.length + 2)));
    this.rearrange(kept.concat(emptyFirings(capacity - kept.length)));
    return extracted;
  }

  /** Starts an empty queue afresh, without the memory that a long one took. */
  trim(): void {
    if (this.size > 0) return;
    this.front = 0;
    if (this.ring.length > INITIAL_CAPACITY * 64) this.ring = emptyFirings(INITIAL_CAPACITY);
  }

  all(): QueuedFiring[] {
    return Array.from({ length: this.size }, (_, position) => this.at(position));
  }

  private unmarkFirst(firing: QueuedFiring): void {
    this.marked--;
    if (!firing.isStale) firing.subscription.stopWaiting(firing.slot);
  }

  private grow(): void {
    this.rearrange(this.all().concat(emptyFirings(this.ring.length + 1)));
  }

  private rearrange(ring: QueuedFiring[]): void {
    this.ring = ring;
    this.front = 0;
  }
}

function emptyFirings(count: number): QueuedFiring[] {
  const firings: QueuedFiring[] = [];
  while (firings.length < count) firings.push(new QueuedFiring());
  return firings;
}
