import { testFieldTypes } from "../field-types/stores.js";
import { testFirings } from "./firings.js";
import { testMigrations } from "./migrations.js";
import { stores } from "./on-disk.js";

testMigrations(stores);
testFirings(stores);
testFieldTypes(stores);
