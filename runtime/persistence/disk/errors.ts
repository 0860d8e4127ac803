import { RulewrightError } from "../../common/errors.js";

/** Something in the data file is not as it was written. `withStoreErrors` adds which store that is. */
export class CorruptionError extends Error {}

export function assertIntact(condition: boolean, problem: string, page?: number): asserts condition {
  if (!condition) throw new CorruptionError(page === undefined ? problem : `page ${page} ${problem}`);
}

/** What went wrong with a store, as an error for the application. */
export function storeError(folder: string, error: unknown): RulewrightError {
  if (error instanceof RulewrightError) return error;
  const { message } = error as Error;
  if (!(error instanceof CorruptionError)) {
    return new RulewrightError("store_failed", `Cannot use the store in ${folder}: ${message}`, {
      cause: error,
    });
  }
  return new RulewrightError(
    "store_corrupt",
    `The store in ${folder} is damaged: ${message}. Restore a backup, or run "rulewright db rebuild" to copy what is left into a new store.`,
  );
}

export async function withStoreErrors<T>(folder: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw storeError(folder, error);
  }
}

export function notFound(folder: string): RulewrightError {
  return new RulewrightError(
    "store_not_found",
    `There is no store in ${folder}. Check the path, or open it for writing to create one.`,
  );
}

export function unlessCorrupt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof CorruptionError) return undefined;
    throw error;
  }
}
