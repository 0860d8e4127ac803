// A process that does nothing but run the rules of a shared database.
import { openApp } from "./load.js";

await openApp("rows", { path: process.argv[2] });
process.on("disconnect", () => process.exit());
process.send("ready");
