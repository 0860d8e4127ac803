import type { TimeHeap } from "../../rules/time-heap.js";

const DUE_TIMES_LIMIT = 1000;

/** Every process that has the rule tries, and conflicts see to it that one of them succeeds. */
export async function useDueTimes(
  heap: TimeHeap,
  until: number,
  commit: (work: () => void) => Promise<void>,
): Promise<void> {
  const { table } = heap;
  const uses = heap.upTo(until, DUE_TIMES_LIMIT).map(async (slot) =>
    commit(() => {
      table.tableSet.reads?.row(table, slot);
      if (heap.pendingTime(slot) <= until) heap.use(slot);
    }),
  );
  await Promise.allSettled(uses);
}
