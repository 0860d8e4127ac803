import { testFirings } from "./firings.js";
import { testMigrations } from "./migrations.js";
import { stores } from "./on-disk.js";

testMigrations(stores);
testFirings(stores);
