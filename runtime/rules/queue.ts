import { NONE, type Slot } from "../store/arrays.js";
import type { OldFields, Subscription } from "./subscription.js";
import type { EventType } from "./types.js";

/** All the firings that follow from one commit by the application. */
export class Cascade {
  /** How many more firings and inserts its rules may cause. */
  allowance = Infinity;
  hasReported = false;
}

/** A place in the queue. The queue uses these objects again, so copy what has to last. */
export class QueuedFiring {
  subscription: Subscription = undefined!;
  event: EventType = "row_update";
  anchor: object | undefined = undefined;
  /** `NONE` if the anchor is the copy of a removed row. */
  slot: Slot = NONE;
  old: OldFields | undefined = undefined;
  /** 1 for a firing of the application's commit, 2 for a firing of that one's, and so on. */
  depth = 0;
  cascade: Cascade = undefined!;
  /** When it was queued, if it is to be timed. Else 0. */
  queuedAt = 0;
  /** The trace's number for the commit that queued it. */
  cause = 0;

  /** Whether its anchor has been removed since it was queued. */
  get isStale(): boolean {
    return this.slot !== NONE && this.subscription.table.rows[this.slot] !== this.anchor;
  }
}

const USUAL_ROOM = 64;

/** First in, first out, on a ring of reusable objects. */
export class FiringQueue {
  size = 0;
  /** Rises whenever firings leave other than from the front. */
  revision = 0;
  /** How many firings have left from the front. */
  taken = 0;
  private ring: QueuedFiring[] = blanks(USUAL_ROOM);
  private front = 0;

  at(position: number): QueuedFiring {
    return this.ring[(this.front + position) & (this.ring.length - 1)];
  }

  /** A place at the back, for the caller to fill in. */
  add(): QueuedFiring {
    // One place stays free: the firing that was taken last may still be running.
    if (this.size === this.ring.length - 1) this.rearrange(this.all().concat(blanks(this.ring.length + 1)));
    return this.at(this.size++);
  }

  /** The firing at the front. It stays as it is until the next one is taken. */
  take(): QueuedFiring {
    const firing = this.at(0);
    this.front = (this.front + 1) & (this.ring.length - 1);
    this.size--;
    this.taken++;
    return firing;
  }

  /** Takes out the firings that pass `test`, and gives them. */
  extract(test: (firing: QueuedFiring) => boolean): QueuedFiring[] {
    const [extracted, kept]: QueuedFiring[][] = [[], []];
    for (const firing of this.all()) (test(firing) ? extracted : kept).push(firing);
    if (extracted.length === 0) return extracted;
    this.size = kept.length;
    this.revision++;
    const room = Math.max(USUAL_ROOM, 2 ** Math.ceil(Math.log2(kept.length + 2)));
    this.rearrange(kept.concat(blanks(room - kept.length)));
    return extracted;
  }

  /** Gives back the memory that a long queue took. */
  trim(): void {
    if (this.size === 0 && this.ring.length > USUAL_ROOM * 64) this.rearrange(blanks(USUAL_ROOM));
  }

  all(): QueuedFiring[] {
    return Array.from({ length: this.size }, (_, position) => this.at(position));
  }

  private rearrange(ring: QueuedFiring[]): void {
    this.ring = ring;
    this.front = 0;
  }
}

function blanks(count: number): QueuedFiring[] {
  const firings: QueuedFiring[] = [];
  while (firings.length < count) firings.push(new QueuedFiring());
  return firings;
}
