// `now`, `min_by` and `max_by` are not reserved, so compiled rules pass on any global function of these names.

import { RulewrightError } from "../common/errors.js";
import { tableOf } from "../rows/handle.js";
import type { AnyRow } from "../rows/types.js";

/** Where the program declares no such global, TypeScript takes it for `any`. */
type Now<Global> = [unknown] extends [Global]
  ? () => number
  : [Global] extends [undefined]
    ? () => number
    : NonNullable<Global>;

/** What `now()` calls for the rest of a firing: the program's own global, or else a function with the time now. */
export function firingClock<Global>(anchor: AnyRow, global: Global): Now<Global> {
  if (global) return global as Now<Global>;
  const time = tableOf(anchor).tableSet.now();
  return (() => time) as Now<Global>;
}

/** The loops of a path stand within an aggregate but round a function, so the compiled code cannot serve both. */
export function refuseGlobal(name: string, global: unknown): void {
  if (!global) return;
  throw new RulewrightError(
    "invalid_argument",
    `This call of ${name} was compiled as the aggregate, but the program has a global function of that name. To call the global, declare it in the ruleset file: declare function ${name}(...).`,
  );
}
