import { open } from "rulewright";
import schema, { Names } from "./hello.ddl";
import { hello } from "./hello.ruleset";

const db = await open({ schema, rulesets: [hello] });
db.transaction(() => Names.insert({ name: process.argv[2] ?? "Ada" }));
await db.close();
