import { open } from "rulewright";

/** Opens one of the compiled apps, and gives its row classes and `db`. */
export async function openApp(name, options = {}) {
  const { default: schema, ...classes } = await import(`./dist/${name}.ddl.js`);
  const rulesets = options.rulesets ?? Object.values(await import(`./dist/${name}.ruleset.js`));
  return { ...classes, db: await open({ schema, ...options, rulesets }) };
}
