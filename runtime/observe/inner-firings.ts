import type { Handle } from "../rows/handle.js";
import type { RecordedFiring } from "../rules/host.js";
import type { Subscription } from "../rules/subscription.js";
import type { Slot } from "../tables/arrays.js";
import type { Changes } from "../tables/changes.js";
import { Column } from "../tables/column.js";
import type { Part } from "../tables/undo-log.js";
import { CellMap } from "./cell-map.js";

/** What a `before_commit` rule wrote. */
export interface InnerWrite {
  readonly subscription: Subscription;
  /** The anchor's. */
  readonly slot: Slot;
  /** The parts of the anchor whose change may have fired the rule. */
  readonly triggers: readonly Part[];
  /** For a field, what the transaction's own work had left in it. */
  readonly replaced: unknown;
}

/** The `before_commit` firings of one transaction. Its net changes do not tell their writes from the others. */
export class InnerFirings {
  readonly writes = new CellMap<InnerWrite>();

  /** @param changes those of this firing alone */
  add({ subscription, anchor, event }: RecordedFiring, changes: Changes): void {
    const triggers = subscription.triggers().flatMap(([part, kind]) => (kind === event ? [part] : []));
    for (let change = 0; change < changes.count; change++) {
      const slot = changes.slot(change);
      for (const part of changes.parts(change)) {
        const earlier = this.writes.get(part, slot);
        const replaced = earlier
          ? earlier.replaced
          : part instanceof Column
            ? changes.before(change, part)
            : undefined;
        this.writes.set(part, slot, { subscription, slot: (anchor as Handle).$slot, triggers, replaced });
      }
    }
  }
}
