import { RulewrightError } from "../../common/errors.js";

export function conflict(subject: string, retryCount: number): RulewrightError {
  const tries = retryCount === 0 ? "" : `, on each of ${retryCount + 1} tries`;
  return new RulewrightError(
    "transaction_update_conflict",
    `${subject} read data that another process changed before it could commit${tries}. None of its writes took effect. Try again, or raise retryCount.`,
  );
}
