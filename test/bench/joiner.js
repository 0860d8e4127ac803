// A process that opens a shared database and commits once, and tells how many seconds that took.
import { openApp } from "./load.js";
import { timed } from "./measure.js";

const { wall } = await timed(async () => {
  const { db, Job } = await openApp("rows", { path: process.argv[2], rulesets: [] });
  await db.commit(() => Job.insert());
});
process.send(wall, () => process.exit());
