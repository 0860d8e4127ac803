/** A wrong call of a command. It ends with status 2 and a pointer to the command's help. */
export class UsageError extends Error {}

/** A problem with the files or the store that a command was given. It ends with status 1. */
export class InputError extends Error {}
