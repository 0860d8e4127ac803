import type { Comparison, FieldDefinition, IntegerType, ScalarType } from "./definition.js";

export type Scalar = boolean | number | bigint | string;
export type Value = Scalar | readonly Scalar[] | null;

/** Gives the value as it is stored, or `undefined` if it does not fit. */
export type Fit = (value: unknown) => Value | undefined;

const EMPTY: readonly Scalar[] = Object.freeze([]);

export function isInteger(type: ScalarType): type is IntegerType {
  return type.includes("int");
}

export function isWide(type: ScalarType): boolean {
  return type.endsWith("64");
}

export function rangeOf(type: IntegerType): [min: bigint, max: bigint] {
  const count = 1n << BigInt(type.replace(/\D+/, ""));
  return type.startsWith("u") ? [0n, count - 1n] : [-count / 2n, count / 2n - 1n];
}

export function defaultOf({ type, array, optional }: FieldDefinition): Value {
  if (optional) return null;
  if (array) return EMPTY;
  if (type === "string") return "";
  if (type === "bool") return false;
  return isWide(type) ? 0n : 0;
}

export function fitFor({ type, array, optional }: FieldDefinition): Fit {
  const fit = array ? fitArray(fitScalar(type)) : fitScalar(type);
  return optional ? (value) => (value === null ? null : fit(value)) : fit;
}

function fitScalar(type: ScalarType): Fit {
  if (isInteger(type)) return fitInteger(type);
  if (type === "string") return (value) => (typeof value === "string" ? value : undefined);
  if (type === "bool") return (value) => (typeof value === "boolean" ? value : undefined);
  if (type === "double") return (value) => (typeof value === "number" ? value : undefined);
  return (value) => {
    if (typeof value !== "number") return undefined;
    const rounded = Math.fround(value);
    return Number.isFinite(value) && !Number.isFinite(rounded) ? undefined : rounded;
  };
}

function fitInteger(type: IntegerType): Fit {
  const [min, max] = rangeOf(type);
  if (isWide(type)) {
    return (value) => {
      const wide = Number.isSafeInteger(value) ? BigInt(value as number) : value;
      return typeof wide === "bigint" && wide >= min && wide <= max ? wide : undefined;
    };
  }
  const [low, high] = [Number(min), Number(max)];
  // Adding 0 turns -0 into 0.
  return (value) =>
    typeof value === "number" && Number.isInteger(value) && value >= low && value <= high
      ? value + 0
      : undefined;
}

function fitArray(fitElement: Fit): Fit {
  return (value) => {
    if (!Array.isArray(value) && !(ArrayBuffer.isView(value) && "length" in value)) return undefined;
    const copy = Array.from(value as ArrayLike<unknown>, fitElement);
    return copy.includes(undefined) ? undefined : Object.freeze(copy as Scalar[]);
  };
}

/** What a field takes, in the words of a message. */
export function expectation({ type, array, optional }: FieldDefinition): string {
  let one = { string: "a string", bool: "true or false", float: "a 32-bit number" }[type as string];
  if (isInteger(type)) {
    one = `${isWide(type) ? "a bigint or safe integer" : "a whole number"} from ${rangeOf(type).join(" to ")}`;
  }
  return `${array ? "an array, each element " : ""}${one ?? "a number"}${optional ? ", or null" : ""}`;
}

/** Whether writing one over the other is no change. */
export function same(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  return Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((x, i) => same(x, b[i]));
}

function equal(a: unknown, b: unknown): boolean {
  // Loose equality is what compares a bigint with a number exactly.
  if (typeof a === "bigint" || typeof b === "bigint") return a == b;
  return a === b || (Array.isArray(a) && same(a, b));
}

const COMPARISONS: Record<Comparison, (a: Scalar, b: Scalar) => boolean> = {
  "=": equal,
  "!=": (a, b) => !equal(a, b),
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** A comparison as filters and index conditions make it: false if either side is null. */
export function compare(comparison: Comparison, a: unknown, b: unknown): boolean {
  return a !== null && b !== null && COMPARISONS[comparison](a as Scalar, b as Scalar);
}

/** A value to compare a field with, as the field would hold it: 0.1 as a `float` has it, 1 as `1n`. */
export function asOperand({ type, array }: FieldDefinition, value: unknown): unknown {
  if (array && Array.isArray(value)) return value.map((item) => asOperand({ name: "", type }, item));
  if (typeof value === "bigint") return isWide(type) ? value : Number(value);
  if (typeof value !== "number") return value;
  if (type === "float") return Math.fround(value);
  return isWide(type) && Number.isInteger(value) ? BigInt(value) : value;
}
