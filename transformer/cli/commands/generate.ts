import { defineCommand } from "../common/command.js";

export default defineCommand({
  summary: "Write schemas and rulesets as plain TypeScript, for any other toolchain",
  details:
    'shop.ddl becomes shop.ddl.ts, to be imported as "./shop.ddl.js". It takes each FILE (or folder)\n' +
    "and the schemas and rulesets that it imports, or else all those beneath the working folder.",
  operands: "[FILE...]",
  options: {
    out: { short: "o", value: "DIR", help: "Write to this folder (default: beside each source)" },
    check: { help: "Write nothing, and fail if a generated file is missing or out of date" },
  },
  async run({ options, operands }) {
    const { generate } = await import("../generate/generate.js");
    return generate(operands.length > 0 ? operands : ["."], options);
  },
});
