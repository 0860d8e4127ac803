// Syntax of SQL and TypeScript that a schema lacks, and what to write instead. Keys are in lower case.
import type { ScalarType } from "../../schema/schema.js";

/** A map in which each of several keys, parted by spaces, has the same value. */
function byWords<T>(entries: readonly (readonly [string, T])[]): ReadonlyMap<string, T> {
  return new Map(entries.flatMap(([words, value]) => words.split(" ").map((word) => [word, value] as const)));
}

interface ForeignType {
  readonly write: ScalarType | `${ScalarType}${"[]" | " identity" | "(2)"}`;
  readonly note?: string;
}

const CHECK_HINT = "Write it in a ruleset, where it refuses the commit: check(item, price >= 0);";

export const FOREIGN_TYPES = byWords<ForeignType>([
  [
    "varchar varchar2 nvarchar char nchar character",
    { write: "string", note: "A string has no length limit." },
  ],
  ["text tinytext mediumtext longtext clob str", { write: "string" }],
  ["uuid guid", { write: "string", note: "With 'default uuid()', each new row gets one." }],
  ["jsonb", { write: "json" }],
  ["int integer mediumint int4 i32 int32_t", { write: "int32", note: "An integer type names its width." }],
  ["tinyint i8 int8_t", { write: "int8" }],
  ["smallint short int2 i16 int16_t", { write: "int16" }],
  ["bigint long i64 int64_t", { write: "int64" }],
  ["byte u8 uint8_t", { write: "uint8" }],
  ["ushort u16 uint16_t", { write: "uint16" }],
  ["uint unsigned u32 uint32_t", { write: "uint32" }],
  ["ulong u64 uint64_t size_t", { write: "uint64" }],
  ["serial", { write: "int32 identity" }],
  ["bigserial", { write: "int64 identity" }],
  ["real float4 float32 f32", { write: "float" }],
  ["number float8 float64 f64", { write: "double" }],
  ["numeric money", { write: "decimal(2)", note: "The number is how many places follow the point." }],
  [
    "date time datetime datetime2 timestamptz",
    { write: "timestamp", note: "It holds a moment, to the millisecond." },
  ],
  ["blob bytea binary varbinary bytes", { write: "uint8[]" }],
  ["bit", { write: "bool" }],
]);

interface ForeignModifier {
  /** The second word, if it has one. */
  readonly then?: string;
  readonly hint: string;
  /** What takes its place. Without it there is no mechanical fix, and the rest of the column is passed over. */
  readonly write?: string;
}

export const FOREIGN_MODIFIERS = byWords<ForeignModifier>([
  [
    "primary",
    {
      then: "key",
      write: "unique",
      hint: "Every row has a rowId already. Write 'unique' for a key of your own, or 'identity' to have it numbered.",
    },
  ],
  [
    "not",
    {
      then: "null",
      write: "",
      hint: "Leave it out: a field is never null unless it is 'optional'. With 'required', insert has to give it.",
    },
  ],
  ["null nullable ?", { write: "optional", hint: "Write 'optional' after the type." }],
  ["auto_increment autoincrement", { write: "identity", hint: "Write 'identity'." }],
  ["=", { write: "default", hint: "Write 'default' and the value." }],
  ["@default", { hint: "Write it without '@' and brackets: default 0, default now() or default uuid()" }],
  ["@id @unique", { write: "unique", hint: "Write 'unique'. Every row has a rowId already." }],
  ["@updatedat", { hint: "Write 'default now()', and set the field in an on_update rule." }],
  ["with without", { hint: "Write 'timestamp' alone. It holds a moment, which is the same in every zone." }],
  ["check", { hint: CHECK_HINT }],
  ["deferrable initially", { hint: "Write 'unique deferred' for a key that is tested at the commit." }],
  ["unsigned", { hint: "Use a type such as uint32." }],
  [
    "references",
    {
      hint: "A link is a column of its own, without a type: NAME references TABLE [where T.field = U.field]",
    },
  ],
]);

/** What to write for the defaults of SQL and Prisma. */
export const FOREIGN_DEFAULTS = byWords([
  ["now current_timestamp current_date localtimestamp getdate sysdate", "now()"],
  ["uuid gen_random_uuid uuid_generate_v4 newid cuid nanoid ulid", "uuid()"],
  ["autoincrement", "identity"],
]);

/** For the clauses that SQL lists among a table's columns, by their first word. */
export const CONSTRAINT_HINTS = byWords([
  [
    "primary unique",
    "Write 'unique' after a field's type, or for several fields: unique index NAME on TABLE(a, b)",
  ],
  ["foreign", "Declare a link as a column: NAME references TABLE [where T.field = U.field]"],
  ["check", CHECK_HINT],
]);

/** For what SQL writes after a field in an index. */
export const INDEX_KEY_HINTS = byWords([
  ["asc desc nulls", "Leave it out. An index serves orderBy in both directions, and null comes last."],
  ["collate", "To ignore case, write the key as: lower(field)"],
]);

export const STATEMENT_HINTS = byWords([
  ["fulltext", "To search for words, declare: text index NAME on TABLE(field)"],
  ["alter", "Change the table's declaration instead. Stored data is migrated when it is opened."],
  [
    "insert update delete select",
    "A schema only declares tables. Work with rows through the generated classes.",
  ],
  ["enum type", "An enum is declared with its field: status enum(draft, paid)"],
  ["schema namespace", "Tables are grouped by: database NAME"],
  ["ruleset trigger", "Rules belong in a .ruleset file."],
  ["import include", "A schema stands alone. A program can import several and open them together."],
]);

export const SYMBOL_HINTS = byWords([
  ["#", "A comment starts with '--' or '//'."],
  ["{ }", "A table's columns stand in round brackets: table NAME (column, column)"],
  ["&&", "Write 'and'."],
  ["||", "Write 'or'."],
  ["!", "Write 'not'."],
  ["\u201c \u201d \u2018 \u2019", "Use straight quotes."],
  ["\u2013 \u2014", "A comment starts with two hyphens. An editor may have joined them into this dash."],
  ["\ufffd \0", "The file may be in another encoding. Save it as UTF-8."],
]);
