/** The method that Node's `console.log` asks an object for. Elsewhere it is just an unused symbol. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

export type Inspect = (value: unknown, options: object) => string;
