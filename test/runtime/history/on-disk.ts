import { vi } from "vitest";
import { SLICE } from "../../../runtime/common/yield.js";
import { crashCopy, scratch } from "../disk/support.js";
import type { Stores } from "./support.js";

export const stores: Stores = {
  create: scratch,
  async withFirings(version, work, setUp) {
    const path = scratch();
    await version.run(path, setUp);
    const db = await version.open(path, { dispatch: "background" });
    // With this clock, the time for background work is over before the first firing.
    let now = performance.now();
    const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 2 * SLICE));
    await db.commit(() => work(version.app));
    const copy = crashCopy(path);
    clock.mockRestore();
    await db.close();
    return copy;
  },
};
