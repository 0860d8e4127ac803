import { RulewrightError } from "../common/errors.js";

/**
 * Imports the package behind a kind of storage. A bundler cannot follow the name, so it neither swallows a
 * native module nor fails on a package that the program never needs.
 */
export async function loadDriver<Driver>(name: "lmdb" | "pg"): Promise<Driver> {
  try {
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
  } catch (cause) {
    const { code, message } = cause as { code?: string; message?: string };
    const problem = code?.endsWith("MODULE_NOT_FOUND")
      ? `which is not installed. Run "npm install ${name}".`
      : `which failed to load: ${message}`;
    throw new RulewrightError("store_failed", `This path needs the package ${name}, ${problem}`, { cause });
  }
}
