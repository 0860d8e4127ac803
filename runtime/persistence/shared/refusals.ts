// Why a write to a shared database is refused.

import { RulewrightError } from "../../common/errors.js";

export function commitRequired(): RulewrightError {
  return new RulewrightError(
    "commit_required",
    "A shared database is written only in await db.commit(() => { ... }), since other processes have to agree.",
  );
}

export function readOnly(): RulewrightError {
  return new RulewrightError(
    "read_only",
    "The shared database was opened with readOnly, so it takes no writes.",
  );
}
