import { openApp } from "../load.js";
import { memory } from "../measure.js";

const ROWS = 1e6;

/** @param fill makes the rows, and gives a function that counts them */
async function weighed(fill) {
  const before = await memory();
  const count = fill();
  return { value: ((await memory()) - before) / ROWS, result: count() };
}

export default {
  title: "Memory: a million rows of four int32 and a link",
  unit: "bytes a row",
  contenders: {
    async Rulewright() {
      const { db, Parent, Child } = await openApp("rows");
      return weighed(() => {
        db.transaction(() => {
          const parent = Parent.insert();
          for (let i = 0; i < ROWS; i++) Child.insert({ a: i, b: i, c: i, d: i, parent });
        });
        return () => Child.list().size;
      });
    },
    "Plain objects": () =>
      weighed(() => {
        const parent = { children: [] };
        for (let i = 0; i < ROWS; i++) parent.children.push({ a: i, b: i, c: i, d: i, parent });
        return () => parent.children.length;
      }),
    async TinyBase() {
      const store = (await import("tinybase")).createStore();
      return weighed(() => {
        for (let i = 0; i < ROWS; i++) store.setRow("child", `${i}`, { a: i, b: i, c: i, d: i, parent: "0" });
        return () => store.getRowCount("child");
      });
    },
  },
  ratios: [["Rulewright", "", "<= 128"]],
};
