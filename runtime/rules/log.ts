import { type Handle, idOf } from "../rows/handle.js";
import type { AnyRow } from "../rows/types.js";
import type { RuleSettings } from "./host.js";
import type { Subscription } from "./subscription.js";
import { show } from "../common/show.js";
import type { Logger } from "../api/observing.js";

/** The way out to the application's logger and `onError`. A fault in either never reaches the engine. */
export class Log {
  private readonly logger: Logger;

  constructor(private readonly settings: RuleSettings) {
    this.logger = settings.logger ?? console;
  }

  /** The default logger gets no trace lines: there are two for each firing. */
  get isTracing(): boolean {
    const { logger } = this.settings;
    return logger?.trace !== undefined && logger.isLevelEnabled?.("trace") !== false;
  }

  /** `console.trace` would add a stack to each line. */
  trace(message: string): void {
    this.write(this.logger === console ? "debug" : "trace", message);
  }

  info(message: string): void {
    this.write("info", message);
  }

  warn(message: string): void {
    this.write("warn", message);
  }

  error(message: string): void {
    this.write("error", message);
  }

  /** Reports what a rule or its effect threw. */
  failure(error: unknown, rule: Subscription, anchor: object, subject = "Rule"): void {
    const { onError } = this.settings;
    const original = (): string =>
      `${subject} ${describeFiring(rule, anchor)} failed: ${describeError(error)}`;
    if (!onError) return this.error(original());
    const second = (thrown: unknown): void =>
      this.error(`${original()}\nonError then failed: ${describeError(thrown)}`);
    try {
      const result: unknown = onError(error, { ...rule.place, row: anchor as AnyRow });
      if (result instanceof Promise) result.catch(second);
    } catch (thrown) {
      second(thrown);
    }
  }

  private write(level: "trace" | "debug" | "info" | "warn" | "error", message: string): void {
    try {
      this.logger[level]?.(message);
    } catch {
      console.error(message);
    }
  }
}

export function describeFiring({ label, place, table }: Subscription, anchor: object): string {
  return `${label} (${place.file}:${place.line}) on ${table.name} row ${idOf(anchor as Handle)}`;
}

export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return typeof error === "string" ? error : show(error);
  // Only V8 starts a stack with the message.
  const { stack = "", name, message } = error;
  return stack.includes(message) && stack !== "" ? stack : `${name}: ${message}\n${stack}`;
}
