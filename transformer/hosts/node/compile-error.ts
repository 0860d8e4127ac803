import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

/** Node runs module hooks in another thread. An error keeps its name when it is copied from there, but not its class. */
const NAME = "RulewrightCompileError";

export function compileError(diagnostics: string): Error {
  const error = Object.assign(new Error(diagnostics.trimEnd()), { name: NAME });
  error.stack = error.message;
  return error;
}

/** Makes an uncaught compile error print the diagnostics alone, without Node's stack trace and version. */
export function reportCompileErrorsPlainly(): void {
  process.on("uncaughtExceptionMonitor", (error: unknown) => {
    const fatal = isMainThread && process.listenerCount("uncaughtException") === 0;
    if (!fatal || !(error instanceof Error) || error.name !== NAME) return;
    writeSync(process.stderr.fd, `${error.message}\n`);
    process.exit(1);
  });
}
