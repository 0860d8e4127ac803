import { testAgainstOracle } from "../../runtime/formulas/oracle/on-stores.js";
import { testBinding } from "../../runtime/formulas/stores/binding.js";
import { testConditions } from "../../runtime/formulas/stores/conditions.js";
import { testRecomputing } from "../../runtime/formulas/stores/recomputing.js";
import { stores } from "./stores.js";

testBinding(stores);
testRecomputing(stores);
testConditions(stores);
testAgainstOracle(stores.create, [true, false], "1-8");
testAgainstOracle(stores.create, [true, true, false], "9-12");
