import { parseArgs } from "node:util";
import { UsageError } from "./errors.js";

export interface Option {
  readonly help: string;
  readonly short?: string;
  /** The value's name in the help, such as `DIR`, or the values allowed. Without it the option is a switch. */
  readonly value?: string | readonly string[];
  /** Collects the values of an option that is given several times. */
  readonly multiple?: true;
}

export type Options = Readonly<Record<string, Option>>;

/** How a command is called. */
export interface Signature<O extends Options = Options> {
  readonly summary: string;
  /** Paragraphs for the command's help. */
  readonly details?: string;
  /** Such as `FILE [ARG...]`. Brackets make an operand optional, and dots let it repeat. */
  readonly operands?: string;
  readonly options?: O;
  /** Leaves all that follows the first operand unread, to be handed to another program. */
  readonly passThrough?: true;
}

type ValueOf<O> = O extends { multiple: true }
  ? string[]
  : O extends { value: readonly (infer Choice)[] }
    ? Choice | undefined
    : O extends { value: string }
      ? string | undefined
      : boolean;

export interface Arguments<O extends Options> {
  readonly options: { readonly [Name in keyof O]: ValueOf<O[Name]> };
  readonly operands: readonly string[];
}

interface OptionToken {
  readonly rawName: string;
  readonly value?: string;
  readonly inlineValue?: boolean;
}

export function parseArguments<O extends Options>(
  signature: Signature<O>,
  words: readonly string[],
): Arguments<O> | "help" {
  const known = new Map<string, Option>(Object.entries(signature.options ?? {}));
  let tokens = tokenize(known, words);
  let operands = tokens.flatMap((token) => (token.kind === "positional" ? [token.value] : []));
  const first = tokens.find(({ kind }) => kind === "positional");
  if (signature.passThrough && first) {
    tokens = tokens.filter(({ index }) => index < first.index);
    operands = words.slice(first.index);
  }

  const given = tokens.filter((token) => token.kind === "option");
  if (given.some(({ name }) => name === "help")) return "help";
  const unknown = given.find(({ name }) => !known.has(name));
  if (unknown) throw new UsageError(`unknown option ${unknown.rawName}.`);

  const values = [...known].map(([name, option]) => {
    const uses = given.filter((token) => token.name === name);
    return [name, valueOf(option, uses)];
  });
  checkOperands(signature.operands, operands);
  return { options: Object.fromEntries(values), operands };
}

// Not strict, so that the complaints are ours and name the option as the user wrote it.
function tokenize(
  known: ReadonlyMap<string, Option>,
  words: readonly string[],
): NonNullable<ReturnType<typeof parseArgs>["tokens"]> {
  const options = Object.fromEntries(
    [...known, ["help", { short: "h" } as Option] as const].map(([name, { value, short }]) => [
      name,
      { type: value ? ("string" as const) : ("boolean" as const), ...(short && { short }) },
    ]),
  );
  return parseArgs({ args: [...words], options, strict: false, tokens: true }).tokens;
}

function valueOf(option: Option, uses: readonly OptionToken[]): boolean | string | string[] | undefined {
  if (!option.value) {
    const valued = uses.find(({ value }) => value !== undefined);
    if (valued) throw new UsageError(`${valued.rawName} takes no value.`);
    return uses.length > 0;
  }
  const values = uses.map((use) => checkedValue(option, use));
  return option.multiple ? values : values.at(-1);
}

function checkedValue({ value: choices }: Option, { rawName, value, inlineValue }: OptionToken): string {
  if (!value || (!inlineValue && value.startsWith("--"))) throw new UsageError(`${rawName} needs a value.`);
  if (Array.isArray(choices) && !choices.includes(value)) {
    throw new UsageError(`${rawName} takes one of ${choices.join(", ")}, not "${value}".`);
  }
  return value;
}

function checkOperands(pattern: string | undefined, operands: readonly string[]): void {
  const names = pattern?.split(" ") ?? [];
  const missing = names.filter((name) => !name.startsWith("["))[operands.length];
  if (missing) throw new UsageError(`${missing.replace("...", "")} is missing.`);
  if (operands.length > names.length && !pattern?.includes("...")) {
    throw new UsageError(`unexpected argument "${operands[names.length]}".`);
  }
}
