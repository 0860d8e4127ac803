import { RELEASES } from "./workload.js";

/**
 * Whether the manual promises `error` to a process with this task. `context` says what went on while it ran:
 * - `hadRival`: another process wanted to write to the same folder;
 * - `wasDisconnected`: its connection was cut, or the server restarted;
 * - `isShared`: the store is in PostgreSQL;
 * - `startedReleases`: the releases with which writers had been started by its end.
 */
export function isPromised({ during, code }, { role, release }, context) {
  const own = RELEASES[release];
  // To a writer, a changed formula is a changed schema.
  const others = [...context.startedReleases].filter(
    ({ schemaVersion, bonus }) =>
      schemaVersion !== own.schemaVersion || (role !== "reader" && bonus !== own.bonus),
  );
  const isOutdated = others.some((other) => RELEASES.indexOf(other) > release);
  switch (code) {
    case "store_locked":
      return during === "open" && context.hadRival;
    case "store_failed":
      // Once it is open, a database reconnects by itself.
      return during === "open" && context.wasDisconnected;
    case "migration_needed":
      return during === "open" && role === "reader" && isOutdated && !context.isShared;
    case "schema_mismatch":
      if (!context.isShared) return during === "work" && role === "reader" && isOutdated;
      // A reader needs exactly the stored schema, and a process that is away cannot prevent a rollback.
      if (role === "reader") return others.length > 0;
      return isOutdated || (context.wasDisconnected && others.length > 0);
    default:
      return false;
  }
}
