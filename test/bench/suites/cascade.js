import { openApp } from "../load.js";
import { cpuEach } from "../measure.js";

const MANY = Number(process.env.CASCADE_ROWS ?? 1_000_000);
const SIZES = [MANY / 10, MANY];

/** For each shape, the position of the parent of the row at position `i`. */
const SHAPES = {
  "Children of one row": () => 0,
  "A tree, ten wide": (i) => Math.floor((i - 1) / 10),
  "A chain": (i) => i - 1,
};

/** Removing the first row removes them all, and `on_delete` fires for each. */
const measured = (parentOf, count) => async () => {
  const { db, Node } = await openApp("cascade");
  const fill = (length) =>
    db.transaction(() => {
      const rows = [Node.insert()];
      for (let i = 1; i < length; i++) rows.push(Node.insert({ up: rows[parentOf(i)] }));
      return rows[0];
    });
  const remove = async (root) => {
    globalThis.removals = 0;
    db.transaction(() => root.remove());
    await db.idle();
  };
  await remove(fill(MANY / 50));
  const root = fill(count);
  const value = await cpuEach(count, () => remove(root));
  if (globalThis.removals !== count || Node.list().size > 0) throw new Error("A row was missed.");
  await db.close();
  return { value };
};

const label = (shape, count) => `${shape}, ${count.toLocaleString("en")} rows`;

export default {
  title: "A cascade of removals: CPU time for a row",
  contenders: Object.fromEntries(
    Object.entries(SHAPES).flatMap(([shape, parentOf]) =>
      SIZES.map((count) => [label(shape, count), measured(parentOf, count)]),
    ),
  ),
  ratios: Object.keys(SHAPES).map((shape) => [label(shape, SIZES[1]), label(shape, SIZES[0]), "<= 2"]),
};
