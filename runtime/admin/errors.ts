/** A request that is refused, or a file that cannot be read. The message is written for the user. */
export class AdminError extends Error {}

/** It carries the names that exist, so that a front end can suggest the closest. */
export class UnknownNameError extends AdminError {
  constructor(
    readonly problem: string,
    readonly unknown: string,
    readonly known: readonly string[],
    readonly advice = "",
  ) {
    super(`${problem} ${advice}`.trimEnd());
  }
}
