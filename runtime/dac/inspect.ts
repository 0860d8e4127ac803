/** The method that Node's `console.log` asks an object for. Elsewhere it is just an unused symbol. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

/** VS Code's debugger asks for this one. It also calls the one above, but passes no `inspect`. */
export const DEBUG_PROPERTIES: unique symbol = Symbol.for("debug.properties");

export type Inspect = (value: object, options: object) => string;
