import { isBinding } from "../../../runtime/rules/rule.js";
import type { Stores } from "../../runtime/history/support.js";
import { cluster } from "./support.js";

export const stores: Stores = {
  create: () => cluster.newDatabase(),
  async withFirings(program, work, setUp) {
    const url = cluster.newDatabase();
    await program.run(url, setUp);
    const binding = Object.values<any>(program.app.rulesets).filter(({ rules }) => rules.some(isBinding));
    await program.run(url, work, { rulesets: binding });
    return url;
  },
};
