/** A wrong call of a command. It ends with status 2 and a pointer to the command's help. */
export class UsageError extends Error {}

/** A fault in what a command was given to work on. It ends with status 1. */
export class InputError extends Error {}
