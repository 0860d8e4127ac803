import type { Migration, OpenOptions } from "../api/database.js";
import { SchemaType } from "../rows/table-type.js";
import { RulewrightError } from "../common/errors.js";
import { type Clock, systemClock } from "../api/clock.js";
import { RulesetType } from "../rules/rule.js";
import { show } from "../common/show.js";
import type { Functions } from "../tables/conditions.js";

/** The options of `open`, checked and with their defaults. */
export interface Settings extends Pick<OpenOptions, "path" | "onError" | "logger" | "statsInterval"> {
  readonly schemas: readonly SchemaType[];
  readonly rulesets: readonly RulesetType[];
  readonly persistence: "on" | "load-only" | "reset";
  readonly readOnly: boolean;
  readonly access: "owner" | "group";
  readonly migrate: Migration;
  readonly dispatch: "sync" | "background";
  readonly maxChainDepth: number;
  readonly maxCascade: number;
  readonly retryCount: number;
  readonly trace: boolean;
  readonly clock: Clock;
  readonly functions: Functions;
}

const DEFAULTS = {
  rulesets: [],
  persistence: "on",
  readOnly: false,
  access: "owner",
  migrate: {},
  dispatch: "sync",
  maxChainDepth: 10_000,
  maxCascade: 5_000_000,
  retryCount: 3,
  trace: false,
  clock: systemClock,
  functions: {},
} satisfies Partial<Settings>;

type Test = (value: unknown) => boolean;
type Check = readonly [expected: string, test: Test];

const isString: Test = (value) => typeof value === "string";
const isFunction: Test = (value) => typeof value === "function";
const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const listOf = (value: unknown, test: Test): boolean => Array.isArray(value) && [...value].every(test);
const recordOf = (value: unknown, test: Test): boolean => isObject(value) && Object.values(value).every(test);
const hasMethods = (...names: string[]): Check => [
  `an object with the methods ${names.join(", ")}`,
  (value) => isObject(value) && names.every((name) => isFunction(value[name])),
];
const oneOf = (...choices: unknown[]): Check => [
  choices.map(show).join(" or "),
  (value) => choices.includes(value),
];
const countFrom = (least: number): Check => [
  `a whole number from ${least} up, or Infinity`,
  (value) => value === Infinity || (Number.isInteger(value) && (value as number) >= least),
];
const isMigration: Test = (value) =>
  isObject(value) &&
  Object.keys(value).every((key) => ["rename", "drop", "convert", "rules", "retire"].includes(key)) &&
  recordOf(value.rename ?? {}, isString) &&
  recordOf(value.convert ?? {}, isFunction) &&
  recordOf(value.rules ?? {}, (target) => target === null || isString(target)) &&
  listOf(value.drop ?? [], isString) &&
  listOf(value.retire ?? [], isString);

const CHECKS: Record<keyof OpenOptions, Check> = {
  schema: [
    'the default export of a .ddl file (import schema from "./app.ddl"), or an array of them',
    (value) => [value].flat().length > 0 && listOf([value].flat(), (item) => item instanceof SchemaType),
  ],
  rulesets: [
    'an array of rulesets (import { name } from "./app.ruleset")',
    (value) => listOf(value, (item) => item instanceof RulesetType),
  ],
  path: ["a folder or a postgres:// URL", (value) => isString(value) && value !== ""],
  persistence: oneOf("on", "load-only", "reset"),
  readOnly: oneOf(true, false),
  access: oneOf("owner", "group"),
  migrate: [
    '{ rename: { "t.old": "t.new" }, drop: ["t.field"], convert: { "t.field": (old, row) => value }, rules: { "r.old": "r.new" }, retire: ["r"] }',
    isMigration,
  ],
  dispatch: oneOf("sync", "background"),
  maxChainDepth: countFrom(1),
  maxCascade: countFrom(0),
  retryCount: countFrom(0),
  onError: ["a function", isFunction],
  logger: ["an object with methods such as info and error, as console and pino have", isLogger],
  statsInterval: [
    "milliseconds, above 0",
    (value) => typeof value === "number" && value > 0 && value < Infinity,
  ],
  trace: oneOf(true, false),
  clock: hasMethods("now", "at"),
  functions: ["an object of functions", (value) => recordOf(value, isFunction)],
};

function isLogger(value: unknown): boolean {
  return isObject(value) && ["trace", "info", "warn", "error"].some((level) => isFunction(value[level]));
}

export function settingsFrom(options: unknown): Settings {
  if (!isObject(options) || options instanceof SchemaType)
    throw invalid("open takes options: open({ schema }).");
  for (const name of new Set([...Object.keys(options), "schema"])) check(name, options[name]);

  const { schema, ...given } = Object.fromEntries(Object.entries(options).filter(([, v]) => v !== undefined));
  const settings = { ...DEFAULTS, ...given, schemas: [...new Set([schema].flat())] } as Settings;
  if (settings.readOnly && settings.path === undefined) {
    throw invalid("The option readOnly needs a path: there is nothing else to read.");
  }
  if (settings.readOnly && settings.persistence === "reset") {
    throw invalid('The options readOnly and persistence: "reset" contradict each other. Leave one out.');
  }
  return settings;
}

function check(name: string, value: unknown): void {
  if (!Object.hasOwn(CHECKS, name)) {
    throw invalid(`open has no option ${show(name)}. Its options are ${Object.keys(CHECKS).join(", ")}.`);
  }
  const [expected, test] = CHECKS[name as keyof OpenOptions];
  if ((value === undefined && name !== "schema") || test(value)) return;
  throw invalid(`The option ${name} must be ${expected}, not ${show(value)}.`);
}

function invalid(message: string): RulewrightError {
  return new RulewrightError("invalid_option", message);
}
