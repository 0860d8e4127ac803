import { suggest } from "../../../ruleset-lang/diagnostics/suggest.js";
import { openStore, type SnapshotStore, UnknownNameError } from "../../../runtime/admin/index.js";
import { UsageError } from "../common/errors.js";
import { progress } from "./progress.js";

export interface StoreOptions {
  readonly path?: string;
  readonly access?: "owner" | "group";
  readonly force?: boolean;
}

export function pathOf({ path = process.env.RULEWRIGHT_PATH }: StoreOptions): string {
  if (!path) throw new UsageError("which store? Give its folder or URL as --path.");
  return path;
}

export function storeOf(options: StoreOptions): SnapshotStore {
  return openStore(pathOf(options), progress, options.access);
}

/** If `work` fails over an unknown name, adds the closest known one to the message. */
export async function withSuggestions<T>(work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof UnknownNameError)) throw error;
    const meant = suggest(error.unknown, error.known);
    if (meant) error.message = `${error.problem} Did you mean "${meant}"? ${error.advice}`.trimEnd();
    throw error;
  }
}
