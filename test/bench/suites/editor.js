import fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { translate } from "rulewright/compiler";
import { LspClient } from "../../support/lsp-client.js";
import { idleTables, manyRules } from "../large.js";
import { median, timed } from "../measure.js";

const DDL = idleTables(100);
const RULES = `import "./large.ddl";\n${manyRules(1000, 100)}`;

/** Types digits into the middle of the file. After each it asks one thing, and waits for the answer. */
const typing = (isPlain) => async () => {
  const folder = fileURLToPath(new URL("../dist/editor", import.meta.url));
  const sources = { "large.ddl": DDL, "large.ruleset": RULES };
  const files = Object.entries(sources).map(([name, text]) =>
    isPlain ? [`${name}.ts`, translate(name, text, () => DDL).text] : [name, text],
  );
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder);
  for (const [name, text] of files) fs.writeFileSync(join(folder, name), text);
  fs.writeFileSync(
    join(folder, "tsconfig.json"),
    '{ "compilerOptions": { "module": "preserve", "types": [] } }',
  );

  const client = await LspClient.start(folder, { diagnostic: {} });
  const [name, text] = files[1];
  await client.type(name);
  const position = client.position(name, "t1.^b1 +=");
  const questions = {
    Completion: async () =>
      (await client.ask("completion", name, { position })).items.some(({ label }) => label === "b1"),
    Hover: async () => JSON.stringify(await client.ask("hover", name, { position })).includes("number"),
    Errors: async () => (await client.ask("diagnostic", name)).items.length === 0,
  };
  const values = {};
  let digits = 1000;
  for (const [question, ask] of Object.entries(questions)) {
    const laps = [];
    for (let lap = 0; lap < 15; lap++) {
      const typed = `> ${++digits}`;
      const edited = text.replace("> 500)", `${typed})`);
      const { wall } = await timed(async () => {
        await client.type(name, edited);
        if (!(await ask())) throw new Error(`${question} gave a wrong answer.`);
      });
      laps.push(wall * 1e9);
    }
    values[`${question}, ${isPlain ? "plain TypeScript" : "ruleset"}`] = median(laps.slice(5));
  }
  client.stop();
  return { values };
};

export default {
  title: "The language server with 1,000 rules: time from a keystroke to the answer",
  contenders: { Ruleset: typing(false), "Plain TypeScript": typing(true) },
  ratios: ["Completion", "Hover", "Errors"].map((question) => [
    `${question}, ruleset`,
    `${question}, plain TypeScript`,
    "<= 2",
  ]),
};
