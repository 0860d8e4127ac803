// `idle` and `close` wait for effects, so an effect that waited for them would never end.

import type { Database } from "../api/database.js";
import { RulewrightError } from "../common/errors.js";
import { nextTurn } from "../common/yield.js";

interface EffectRun {
  readonly database: Database;
  readonly ended: Promise<void>;
}

/** What is used of Node's `AsyncLocalStorage`, which is asked for at run time so that no bundler sees it. */
interface AsyncContext {
  run(run: EffectRun, work: () => unknown): unknown;
  getStore(): EffectRun | undefined;
  disable(): void;
}

const running = new Set<EffectRun>();
/** The effect whose code is running. In a browser that is known only until its first `await`. */
let current: EffectRun | undefined;
let context: AsyncContext | undefined;

/** Runs an effect so that `afterEffect` can tell which calls are its own. */
export async function runEffect(effect: (db: Database) => unknown, database: Database): Promise<void> {
  const hooks = globalThis.process?.getBuiltinModule?.("async_hooks");
  if (hooks) context ??= new hooks.AsyncLocalStorage<EffectRun>();
  let end!: () => void;
  const run: EffectRun = { database, ended: new Promise((resolve) => (end = resolve)) };
  running.add(run);
  try {
    await start(run, effect);
  } finally {
    running.delete(run);
    // While it is enabled, it slows down every promise of the process.
    if (running.size === 0) context?.disable();
    end();
  }
}

function start(run: EffectRun, effect: (db: Database) => unknown): unknown {
  current = run;
  try {
    return context ? context.run(run, () => effect(run.database)) : effect(run.database);
  } finally {
    current = undefined;
  }
}

/**
 * Does `work`, which waits for effects. If an effect of `database` is the caller, `work` starts when that has
 * ended, and is refused if the effect waits for the result.
 */
export function afterEffect(database: Database, method: string, work: () => Promise<void>): Promise<void> {
  const run = current ?? context?.getStore();
  if (run?.database !== database || !running.has(run)) return work();
  let isRefused = false;
  let refuse!: (error: unknown) => void;
  const result = new WatchedPromise((resolve, reject) => {
    refuse = reject;
    void run.ended.then(() => isRefused || resolve(work()));
  });
  result.onAwaited = async () => {
    // An effect that has only called `then` or `catch` on its way out has ended by the next turn.
    await nextTurn();
    isRefused ||= running.has(run);
    if (isRefused) refuse(deadlock(method));
  };
  return result;
}

/** A promise that tells when it is awaited. `await` calls the `then` of a subclass, but not of a plain promise. */
class WatchedPromise extends Promise<void> {
  onAwaited: (() => unknown) | undefined;

  override then<A = void, B = never>(
    onFulfilled?: ((value: void) => A | PromiseLike<A>) | null,
    onRejected?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.onAwaited?.();
    return super.then(onFulfilled, onRejected);
  }
}

function deadlock(method: string): RulewrightError {
  return new RulewrightError(
    "would_deadlock",
    `An effect cannot wait for db.${method}(), because that waits for the effect. Leave out the await, or wait for db.commit() instead.`,
  );
}
