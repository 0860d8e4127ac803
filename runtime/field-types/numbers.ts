import type { FieldType, IntegerType, ScalarType } from "./field-type.js";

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

function asNumber(value: unknown): number | undefined {
  return typeof value === "number" ? value : typeof value === "bigint" ? Number(value) : undefined;
}

export const DOUBLE: FieldType<number> = {
  kind: "number",
  readType: "number",
  blank: 0,
  expected: "a number",
  column: "float64",
  encoding: "number",
  sql: "double precision",
  fit: (value) => (typeof value === "number" ? value : undefined),
  operand: asNumber,
};

export const FLOAT: FieldType<number> = {
  ...DOUBLE,
  expected: "a 32-bit number",
  sql: "real",
  fit(value) {
    if (typeof value !== "number") return undefined;
    const rounded = Math.fround(value);
    return Number.isFinite(value) && !Number.isFinite(rounded) ? undefined : rounded;
  },
  operand: (value) => (typeof value === "number" ? Math.fround(value) : asNumber(value)),
  // The fewest digits that read back as the value: 0.1, where a double would show 0.10000000149.
  toText(value) {
    for (let digits = 1; digits <= 9; digits++) {
      const short = Number(value.toPrecision(digits));
      if (Math.fround(short) === value) return String(short);
    }
    return String(value);
  },
};

/** An integer of up to 32 bits. */
export function integerType(type: IntegerType, sql: string): FieldType<number> {
  const [min, max] = rangeOf(type).map(Number);
  return {
    ...DOUBLE,
    expected: `a whole number from ${min} to ${max}`,
    column: type === "uint32" ? "float64" : "int32",
    sql,
    // Adding 0 turns -0 into 0.
    fit: (value) =>
      typeof value === "number" && Number.isInteger(value) && value >= min && value <= max
        ? value + 0
        : undefined,
  };
}

export function wideIntegerType(type: "int64" | "uint64", sql: string): FieldType<bigint> {
  const [min, max] = rangeOf(type);
  return {
    kind: "number",
    readType: "bigint",
    writeType: "bigint | number",
    blank: 0n,
    expected: `a bigint or safe integer from ${min} to ${max}`,
    column: "object",
    encoding: type,
    sql,
    fit(value) {
      const wide = Number.isSafeInteger(value) ? BigInt(value as number) : value;
      return typeof wide === "bigint" && wide >= min && wide <= max ? wide : undefined;
    },
    operand: (value) =>
      typeof value === "bigint" || Number.isInteger(value) ? BigInt(value as number) : asNumber(value),
    toJson: String,
    fromJson: (json) => (typeof json === "string" && /^-?\d{1,40}$/.test(json) ? BigInt(json) : json),
  };
}
