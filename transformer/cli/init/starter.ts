const SCHEMA = `table names (name string)
table greetings (greeting string)
`;

const RULESET = `import "./hello.ddl";

ruleset hello {
  on_insert(names) {
    greetings.insert({ greeting: \`Hello \${name}!\` });
  }

  // The insert above fires this rule.
  on_insert(greetings) {
    console.log(greeting);
  }
}
`;

const IMPORTS = `import { open } from "rulewright";
import schema, { Names } from "./hello.ddl";
import { hello } from "./hello.ruleset";
`;

const STEPS = `const db = await open({ schema, rulesets: [hello] });
db.transaction(() => Names.insert({ name: "Ada" }));
await db.close();
`;

/** A new project's files. CommonJS has no top-level `await`. */
export function starterFiles(isModule: boolean): Record<string, string> {
  const body = isModule
    ? STEPS
    : `async function main(): Promise<void> {\n${STEPS.replace(/^(?=.)/gm, "  ")}}\n\nvoid main();\n`;
  return {
    "src/hello.ddl": SCHEMA,
    "src/hello.ruleset": RULESET,
    "src/main.ts": `${IMPORTS}\n${body}`,
    ".gitignore": "node_modules\ndist\n",
  };
}
