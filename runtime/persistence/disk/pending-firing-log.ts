import type { Engine } from "../../engine/engine.js";
import type { FiringQueue } from "../../rules/queue.js";
import type { PendingFiring } from "../snapshot/snapshot.js";
import { restoreFirings, toPending } from "../firings/pending-firings.js";
import type { RecordLog } from "./record-log.js";

/** Firings are copied out of the queue this many at a time, so that a long queue needs little more memory. */
const FIRINGS_PER_SLICE = 1024;

/** Keeps the stored firings in step with the queue, writing each once however long it waits. */
export class PendingFiringLog {
  private readonly queue: FiringQueue;
  /** The firings of rulesets that are not subscribed. */
  private parked: readonly PendingFiring[];
  private mustRewrite: boolean;
  private revision: number;
  /** The range of firings in each stored record, numbered from the first that this process ever queued. */
  private records: { start: number; end: number }[] = [];
  private taken = 0;

  constructor(
    private readonly engine: Engine,
    pending: readonly PendingFiring[],
  ) {
    this.queue = engine.dispatcher.queue;
    this.revision = this.queue.revision;
    this.parked = restoreFirings(engine, pending);
    this.mustRewrite = pending.length > 0;
  }

  get hasChanged(): boolean {
    const { queue, records } = this;
    if (this.mustRewrite || queue.size > this.storedSize) return true;
    return records.length > 0 && (queue.taken !== this.taken || queue.revision !== this.revision);
  }

  /** Queues the parked firings whose ruleset has been subscribed since. */
  unpark(): void {
    const { length } = this.parked;
    this.parked = restoreFirings(this.engine, this.parked);
    if (this.parked.length < length) this.mustRewrite = true;
  }

  write(log: RecordLog): void {
    const { queue } = this;
    const { head } = log;
    if (this.mustRewrite) {
      log.drop("parked");
      log.addFirings("parked", this.parked);
    }
    const isReordered = this.mustRewrite || queue.revision !== this.revision;
    this.records = isReordered ? [] : this.records.filter(({ end }) => end > queue.taken);
    log.drop("queued", head.queued[1] - this.records.length);

    for (let at = this.storedSize; at < queue.size;) {
      const length = Math.min(FIRINGS_PER_SLICE, queue.size - at);
      const firings = Array.from({ length }, (_, i) => toPending(queue.at(at + i)));
      for (const count of log.addFirings("queued", firings)) {
        this.records.push({ start: queue.taken + at, end: queue.taken + at + count });
        at += count;
      }
    }
    head.taken = queue.taken - (this.records[0]?.start ?? queue.taken);
    this.mustRewrite = false;
    this.revision = queue.revision;
    this.taken = queue.taken;
  }

  /** How many firings at the front of the queue are stored. */
  private get storedSize(): number {
    return Math.max(0, (this.records.at(-1)?.end ?? 0) - this.queue.taken);
  }
}
