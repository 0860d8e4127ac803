import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

/** Told by its name, which unlike its class survives the trip from the thread that runs the hooks. */
const NAME = "RulewrightCompileError";

export function compileError(diagnostics: string): Error {
  const error = Object.assign(new Error(diagnostics.trimEnd()), { name: NAME });
  error.stack = error.message;
  return error;
}

/** When a program dies of a mistake in a source, Node's stack trace and version are only noise. */
export function reportCompileErrorsPlainly(): void {
  process.on("uncaughtExceptionMonitor", (error: unknown) => {
    const fatal = isMainThread && process.listenerCount("uncaughtException") === 0;
    if (!fatal || !(error instanceof Error) || error.name !== NAME) return;
    writeSync(process.stderr.fd, `${error.message}\n`);
    process.exit(1);
  });
}
