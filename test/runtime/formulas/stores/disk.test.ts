import { stores } from "../../history/on-disk.js";
import { testAgainstOracle } from "../oracle/on-stores.js";
import { testBinding } from "./binding.js";
import { testConditions } from "./conditions.js";
import { testRecomputing } from "./recomputing.js";

testBinding(stores);
testRecomputing(stores);
testConditions(stores);
testAgainstOracle(stores.create, [true], "1-4");
