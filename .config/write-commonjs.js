// Writes the "require" side of each export in package.json. Each loads the ES module, so there is one runtime.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
const ALLOW = "// @ts-ignore Under node16, TypeScript does not know that Node can require an ES module.";

for (const { require: wrapper, default: target } of Object.values(exports).filter((entry) => entry.require)) {
  const from = JSON.stringify(posix.relative(posix.dirname(wrapper), target));
  const isFunction = readFileSync(target.replace(/\.js$/, ".d.ts"), "utf8").includes("export default");
  const [code, types] = isFunction
    ? [
        `const entry = require(${from}).default;\nmodule.exports = Object.assign(entry, { default: entry });`,
        `import entry from ${from};\ndeclare const both: typeof entry & { default: typeof entry };\nexport = both;`,
      ]
    : [`module.exports = require(${from});`, `export * from ${from};`];
  mkdirSync(posix.dirname(wrapper), { recursive: true });
  writeIfChanged(wrapper, `${code}\n`);
  writeIfChanged(wrapper.replace(/\.cjs$/, ".d.cts"), `${ALLOW}\n${types}\n`);
}

/** A build must not disturb a program that is running from an up-to-date dist/. */
function writeIfChanged(file, text) {
  if (!existsSync(file) || readFileSync(file, "utf8") !== text) writeFileSync(file, text);
}
