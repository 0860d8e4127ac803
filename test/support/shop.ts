// The small application that the tests of every host build.

import { fileURLToPath } from "node:url";

export const SCHEMA = `table shelf (total int32, items references item[])
table item (price int32, shelf references shelf)
`;

export const RULES = `import "./shop.ddl";
import { double } from "./double.js";

ruleset shop {
  on_insert(item) { shelf.total += double(price); }
  on_update(shelf.total) {
    if (item.price < 0) throw new Error("negative");
  }
}
`;

/** Where `new Error` stands in RULES. */
export const THROWN_AT = "shop.ruleset:7:31";

/** Prints the total, and then the place of the rule's `throw` as the stack trace has it. */
export const MAIN = `import { open } from "rulewright";
import schema, { Item, Shelf } from "./shop.ddl";
import { shop } from "./shop.ruleset";

async function main() {
  const onError = (error: unknown) => console.log(/[\\w.]+:\\d+:\\d+/.exec(String((error as Error).stack))?.[0]);
  const db = await open({ schema, rulesets: [shop], onError });
  const shelf = db.transaction(() => Shelf.insert({}));
  db.transaction(() => Item.insert({ price: 21, shelf }));
  console.log(shelf.total);
  db.transaction(() => Item.insert({ price: -1, shelf }));
  await db.close();
}
void main();
`;

export const PRINTED = `42\n${THROWN_AT}\n`;

export function shop(folder = "src/"): Record<string, string> {
  return {
    [`${folder}shop.ddl`]: SCHEMA,
    [`${folder}shop.ruleset`]: RULES,
    [`${folder}double.ts`]: "export const double = (n: number): number => n * 2;\n",
    [`${folder}main.ts`]: MAIN,
  };
}

/**
 * An edit of the schema alone that changes what the rules must be translated to: `shelf` is still the
 * table, but the link that leads to it has another name. MAIN_BY_CONNECT works before and after.
 */
export const RENAMED_LINK = ["shelf references shelf", "place references shelf"] as const;
export const MAIN_BY_CONNECT = MAIN.replace(
  /Item\.insert\(\{ price: (-?\d+), shelf \}\)/g,
  "shelf.items.connect(Item.insert({ price: $1 }))",
);

export function tsconfig(options: object = {}, rest: object = {}): object {
  return {
    compilerOptions: {
      target: "es2022",
      module: "nodenext",
      lib: ["es2022"],
      types: [fileURLToPath(new URL("console", import.meta.url))],
      strict: true,
      skipLibCheck: true,
      rootDir: "src",
      outDir: "dist",
      sourceMap: true,
      plugins: [{ transform: "rulewright/transformer", transformProgram: true }],
      ...options,
    },
    include: ["src"],
    ...rest,
  };
}

/** The ways in which people's editors save a file. */
export const SAVED_AS: Record<string, (text: string) => string | Uint8Array> = {
  "UTF-8 with a byte-order mark and CRLF": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "UTF-16LE with CR": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r")}`, "utf16le"),
  "UTF-16BE with no final newline": (text) => Buffer.from(`\ufeff${text}// é 😀`, "utf16le").swap16(),
  "UTF-16LE with no mark": (text) => Buffer.from(text, "utf16le"),
};

/** The shop, with its schema and rules each saved in one of the awkward ways. */
export function awkwardShop(folder = "src/"): Record<string, string | Uint8Array> {
  return {
    ...shop(folder),
    [`${folder}shop.ddl`]: SAVED_AS["UTF-16BE with no final newline"](SCHEMA),
    [`${folder}shop.ruleset`]: SAVED_AS["UTF-16LE with CR"](RULES.replace("\n\n", "\n// 😀\u00a0é\n")),
  };
}
