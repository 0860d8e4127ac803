import { setTimeout as sleep } from "node:timers/promises";
import { LEASE_MS } from "../shared/commit-log.js";
import { DriverError } from "./driver-error.js";
import type { Session } from "./session.js";
import { ADDITIONS, HAS_ADDITIONS, LOCK_DEFINITION } from "./tables.js";

/** Every commit queues behind a waiting ALTER TABLE, so it waits only briefly, and tries again after a pause. */
const LOCK_TIMEOUT_MS = 200;
const TRY_LIMIT = 5;
const [LOCK_NOT_AVAILABLE, DEADLOCK, NOT_PERMITTED] = ["55P03", "40P01", "42501"];

/**
 * Adds to a store of the first release what it lacks. The store works without, as it did then.
 * @returns why it could not be done, if so
 */
export async function upgradeTables(session: Session): Promise<string | undefined> {
  for (let tries = 1; ; tries++) {
    const [{ found }] = await session.query(HAS_ADDITIONS);
    if (found) return undefined;
    try {
      await session.begin(
        LEASE_MS,
        `set local lock_timeout = ${LOCK_TIMEOUT_MS}; ${LOCK_DEFINITION}; ${ADDITIONS}`,
      );
      await session.commit();
      return undefined;
    } catch (error) {
      const state = (error instanceof DriverError && error.sqlState) || "";
      if (![LOCK_NOT_AVAILABLE, DEADLOCK, NOT_PERMITTED].includes(state)) throw error;
      await session.query("rollback");
      if (state === NOT_PERMITTED) return "this role does not own them";
      if (tries === TRY_LIMIT) return "another session is using them";
      await sleep(LOCK_TIMEOUT_MS);
    }
  }
}
