import type { Transaction } from "../api/database.js";
import { isRow } from "../rows/handle.js";
import { DISPOSE } from "../common/disposal.js";
import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";
import type { UndoLog } from "../tables/undo-log.js";
import type { CommitPhases } from "./phases.js";
import type { TableSet } from "../tables/table-set.js";

/** A transaction from `begin`, which no function call delimits. */
interface Manual {
  readonly depth: number;
  readonly mark: number;
  readonly outer: number;
  state: "open" | "committed" | "rolled back" | "expired";
}

/** The open transactions of one database. All but the outermost are savepoints. */
export class Transactions {
  depth = 0;
  /** Whether the body of a rule is running. */
  isInRule = false;
  /** Called when the outermost transaction has ended well. It has to clear the undo log. */
  onCommit: () => void = () => this.tableSet.finishCommit();
  /** Called before the rollback, when a phase has thrown for a transaction that is not a rule's. */
  onRefusal: ((error: unknown) => void) | undefined = undefined;
  private readonly undoLog: UndoLog;
  private readonly manuals: Manual[] = [];

  constructor(
    private readonly tableSet: TableSet,
    readonly phases: CommitPhases,
  ) {
    this.undoLog = tableSet.undoLog;
  }

  run<T>(work: () => T): T {
    if (typeof work !== "function") throw notAFunction(work);
    const mark = this.undoLog.length;
    const outer = this.open();
    const level = this.depth;
    let result: T;
    try {
      result = work();
      if (typeof result === "object" && result !== null) refusePromise(result);
      if (this.phases.isEmpty === false && level === 1) this.runPhases();
    } catch (error) {
      this.close(outer);
      this.undoLog.rollback(mark);
      throw error;
    }
    this.close(outer);
    if (this.depth === 0) this.onCommit();
    return result;
  }

  begin(): Transaction {
    const mark = this.undoLog.length;
    const outer = this.open();
    const manual: Manual = { depth: this.depth, mark, outer, state: "open" };
    this.manuals.push(manual);
    queueMicrotask(() => this.abandon(manual, "expired"));
    const rollback = (): void => this.abandon(manual, "rolled back");
    return { commit: () => this.commit(manual), rollback, [DISPOSE]: rollback };
  }

  /** Opens a level. Pass the result to `close`, then commit or roll back the undo log. */
  open(): number {
    this.depth++;
    this.undoLog.writable = this.tableSet.refusal === undefined;
    return this.tableSet.enter();
  }

  /** The same for a rule, which is always outermost and whose database is entered already. */
  openForRule(): void {
    this.depth = 1;
    this.isInRule = true;
    this.undoLog.writable = this.tableSet.refusal === undefined;
  }

  /** Ends the work of the outermost transaction. If this throws, the caller has to roll back. */
  runPhases(): void {
    while (this.manuals.length > 0 && this.manuals.at(-1)!.depth > 1)
      this.abandon(this.manuals.at(-1)!, "rolled back");
    try {
      if (this.undoLog.length > 0) this.phases.run(0);
    } catch (error) {
      if (!this.isInRule) this.onRefusal?.(error);
      throw error;
    }
  }

  closeForRule(): void {
    if (this.manuals.length > 0) this.dropUnfinished();
    this.depth = 0;
    this.isInRule = this.undoLog.writable = false;
  }

  /** Closes the level of a function call, rolling back any that the function began and left open. */
  close(outer: number): void {
    if (this.manuals.length > 0) this.dropUnfinished();
    this.pop(outer);
  }

  private pop(outer: number): void {
    this.tableSet.leave(outer);
    if (--this.depth === 0) this.undoLog.writable = false;
  }

  private dropUnfinished(): void {
    while (this.manuals.at(-1)?.depth === this.depth) this.abandon(this.manuals.at(-1)!, "rolled back");
  }

  private commit(manual: Manual): void {
    if (manual.state !== "open") throw alreadyEnded(manual);
    if (manual.depth !== this.depth) throw innerStillOpen("commit");
    try {
      if (this.depth === 1) this.runPhases();
    } catch (error) {
      this.abandon(manual, "rolled back");
      throw error;
    }
    manual.state = "committed";
    this.manuals.pop();
    this.pop(manual.outer);
    if (this.depth === 0) this.onCommit();
  }

  private abandon(manual: Manual, state: Manual["state"]): void {
    if (manual.state !== "open") return;
    const ending = this.manuals.slice(this.manuals.indexOf(manual));
    if (ending.length !== this.depth - manual.depth + 1) throw innerStillOpen("rollback");
    for (const level of ending.reverse()) {
      level.state = state;
      this.manuals.pop();
      this.pop(level.outer);
    }
    this.undoLog.rollback(manual.mark);
  }
}

function refusePromise(result: object): void {
  if (isRow(result) || typeof (result as PromiseLike<unknown>).then !== "function") return;
  // The rest of the function runs outside the transaction and is bound to fail. One error is enough.
  if (result instanceof Promise) result.catch(() => {});
  throw new RulewrightError(
    "async_transaction",
    "The transaction's function returned a promise, so it was rolled back. Transactions are synchronous: await first, then write.",
  );
}

function notAFunction(given: unknown): RulewrightError {
  return new RulewrightError("invalid_argument", `A transaction takes a function, not ${show(given)}.`);
}

function alreadyEnded({ state }: Manual): RulewrightError {
  if (state !== "expired")
    return new RulewrightError("no_open_transaction", `This transaction was already ${state}.`);
  return new RulewrightError(
    "async_transaction",
    "This transaction was rolled back, because it was still open at an await. Commit before awaiting anything.",
  );
}

function innerStillOpen(verb: string): RulewrightError {
  return new RulewrightError(
    "transaction_in_progress",
    `Cannot ${verb} a transaction while one inside it is still open. End the inner one first.`,
  );
}
