import { replaceWith } from "../schema/wording.js";
import { define, inFile, inRule, inRuleset, pointAt } from "./wording.js";

const RULE = "on_insert(item) { price = 1; }";

export const syntaxError = define(
  {
    code: 73001,
    severity: "error",
    title: "Not valid TypeScript",
    explanation: "Apart from rulesets and paths, a `.ruleset` file is TypeScript, and its parser reads it.",
    example: inRule("console.log(shop.name;", "console.log(shop.name);"),
  },
  (_, message: string) => ({ message }),
);

export const expected = define(
  {
    code: 73002,
    severity: "error",
    title: "Something is missing",
    explanation:
      "A ruleset's attributes, a rule's header or a path breaks off, or goes on in a way that it cannot.",
    example: inRuleset("on_update(item.) { name = 'new'; }", "on_update(item.price) { name = 'new'; }"),
  },
  (_, wanted: string, found: string) => ({
    message: `Expected ${wanted}, but found ${found === "" ? "the end of the file" : `'${found.slice(0, 40)}'`}.`,
  }),
);

export const unclosed = define(
  {
    code: 73003,
    severity: "error",
    title: "Brace never closed",
    explanation: "A rule or ruleset has more opening braces than closing ones.",
    example: inRuleset(
      `on_insert(shop) { if (is_open) { name = "open"; }\n${RULE}`,
      `on_insert(shop) { if (is_open) { name = "open"; } }\n${RULE}`,
    ),
  },
  (_, what: "rule" | "ruleset") => ({
    message: `This ${what} is never closed.`,
    hint: "Add the missing '}'.",
  }),
);

export const notARule = define(
  {
    code: 73004,
    severity: "error",
    title: "Not a rule",
    explanation: "A ruleset holds only rules. Constants, functions and types go above or below it.",
    example: inFile(
      "ruleset app {\n  const least = 1;\n  on_insert(item) { price = least; }\n}",
      "const least = 1;\n\nruleset app {\n  on_insert(item) { price = least; }\n}",
    ),
  },
  () => ({
    message: "A ruleset holds only rules, and this is none.",
    hint: "Move it out of the ruleset, or into a rule such as 'on_insert(table) { ... }'.",
  }),
);

export const ruleOutsideRuleset = define(
  {
    code: 73005,
    severity: "error",
    title: "Rule outside a ruleset",
    explanation: "Rules are subscribed by the ruleset, so each one stands in one.",
    example: inFile(RULE, `ruleset app {\n  ${RULE}\n}`),
  },
  () => ({ message: "This rule is not in a ruleset.", hint: "Put 'ruleset name { ... }' round it." }),
);

export const misplacedRuleset = define(
  {
    code: 73006,
    severity: "error",
    title: "Ruleset inside a block",
    explanation: "A ruleset is exported under its name, so it stands at the top level of its file.",
    example: inFile(`function setUp() {\n  ruleset app { ${RULE} }\n}`, `ruleset app { ${RULE} }`),
  },
  () => ({ message: "A ruleset must stand at the top level of its file." }),
);

export const unknownEvent = define(
  {
    code: 73007,
    severity: "error",
    title: "Unknown event",
    explanation: "A header starts with `on_insert`, `on_update`, `on_change`, `on_delete` or `on_time`.",
    example: inRuleset("OnInsert(item) { price = 1; }", RULE),
  },
  (at, word: string, meant: string | undefined) => ({
    message: `'${word}' is not an event.`,
    hint: meant ? `Write '${meant}'.` : "Write on_insert, on_update, on_change, on_delete or on_time.",
    fixes: meant ? replaceWith(at, meant) : [],
  }),
);

export const unknownAttribute = define(
  {
    code: 73008,
    severity: "error",
    title: "Unknown attribute",
    explanation: "A ruleset's attributes are `tables(...)` and `serial_group(...)`.",
    example: inFile(
      `ruleset app : SerialStream(mail) { ${RULE} }`,
      `ruleset app : serial_group(mail) { ${RULE} }`,
    ),
  },
  (at, word: string, meant: string | undefined) => ({
    message: `'${word}' is not an attribute of a ruleset.`,
    hint: meant ? `Write '${meant}'.` : "Write 'tables(...)' or 'serial_group(...)'.",
    fixes: meant ? replaceWith(at, meant) : [],
  }),
);

export const repeatedAttribute = define(
  {
    code: 73009,
    severity: "error",
    title: "Attribute given twice",
    explanation: "A ruleset has one list of tables and at most one serial group.",
    example: inFile(
      `ruleset app : tables(item), tables(shelf) { ${RULE} }`,
      `ruleset app : tables(item, shelf) { ${RULE} }`,
    ),
  },
  (_, attribute: string) => ({ message: `This ruleset already has '${attribute}'.` }),
);

export const cppSyntax = define(
  {
    code: 73010,
    severity: "error",
    title: "C++ in a ruleset",
    explanation:
      "Gaia's rules are C++ and these are TypeScript, so `#include`, `auto` and `std::` have to go.",
    example: inRule("auto n = count(item);\nconsole.log(n);", "let n = count(item);\nconsole.log(n);"),
  },
  (at, written: string, hint: string, replacement?: string) => ({
    message: `'${written}' is C++, and rules are written in TypeScript.`,
    hint,
    fixes: replacement ? replaceWith(at, replacement) : [],
  }),
);

export const strandedScan = define(
  {
    code: 73011,
    severity: "error",
    title: "Scan after a missing semicolon",
    explanation: "TypeScript would read a `/` at the start of a line as dividing the line above.",
    example: inRule("const least = 1\n/item.price = least", "const least = 1;\n/item.price = least"),
  },
  (at, previousEnd: number) => ({
    message: "This '/' could start a scan or divide the line above.",
    hint: "For a scan, end the line above with ';'. To divide, move the '/' to the end of that line.",
    fixes: [{ title: "Add the semicolon", span: pointAt(at, previousEnd), text: ";" }],
  }),
);

export const mixedArguments = define(
  {
    code: 73012,
    severity: "error",
    title: "Argument without a name",
    explanation: "`insert` takes one object, or arguments that all have names.",
    example: inRule('item.insert(name: "pen", 2);', 'item.insert(name: "pen", price: 2);'),
  },
  () => ({
    message: "Either all arguments of 'insert' have names, or none.",
    hint: "Write each as 'field: value'.",
  }),
);
