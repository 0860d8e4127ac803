import { TestClock } from "rulewright";
import { times } from "../contenders/workload.js";
import { openApp } from "../load.js";
import { cpuEach, dice } from "../measure.js";

const COUNT = 500_000;

/** Each fills a database with so many rows, and gives one operation on a random row, which answers with 1. */
const OPERATIONS = {
  "Scan by key in a rule"(app, rows) {
    const query = app.db.transaction(() => (keyed(app, rows), app.Query.insert({ wanted: -1 })));
    return (key) => {
      const { found } = query;
      app.db.transaction(() => (query.wanted = key === query.wanted ? (key + 1) % rows : key));
      return query.found - found;
    };
  },
  find(app, rows) {
    app.db.transaction(() => keyed(app, rows));
    return (key) => app.T.find({ key }).x;
  },
  where(app, rows) {
    app.db.transaction(() => keyed(app, rows));
    return (key) => app.T.list().where(app.T.expr.key.eq(key)).first().x;
  },
  "Unlink and link"(app, rows) {
    const [parent, children] = family(app, rows);
    return (i) => {
      app.db.transaction(() => parent.children.disconnect(children[i]));
      app.db.transaction(() => parent.children.connect(children[i]));
      return parent.children.size / rows;
    };
  },
  "Remove and insert a child"(app, rows) {
    const [parent, children] = family(app, rows);
    return (i) => {
      app.db.transaction(() => {
        children[i].remove();
        children[i] = app.Child.insert({ parent });
      });
      return parent.children.size / rows;
    };
  },
  "Value-linked insert"({ db, Parent, Note }, rows) {
    db.transaction(() => times(rows, (code) => (Parent.insert({ code }), Note.insert({ code }))));
    return (code) => {
      const note = db.transaction(() => Note.insert({ code }));
      const { size } = note.parent.notes;
      db.transaction(() => note.remove());
      return size - 1;
    };
  },
  "Fire and set a pending time"({ db, Task }, rows, clock) {
    const tasks = db.transaction(() => times(rows, (i) => Task.insert({ due: i + 1 })));
    return () => {
      const task = tasks[clock.now() % rows];
      const { runs } = task;
      clock.advance(1);
      db.transaction(() => (task.due += rows));
      return task.runs - runs;
    };
  },
};

function keyed({ T }, rows) {
  times(rows, (key) => T.insert({ key, x: 1 }));
}

function family({ db, Parent, Child }, rows) {
  const parent = db.transaction(() => Parent.insert());
  return [parent, db.transaction(() => times(rows, () => Child.insert({ parent })))];
}

const measured = (prepare, rows) => async () => {
  const clock = new TestClock(0);
  const operate = prepare(await openApp("rows", { clock }), rows, clock);
  const roll = dice(1);
  let result = 0;
  const run = (count) => {
    for (let i = 0; i < count; i++) result += operate(roll(rows));
  };
  run(COUNT / 5);
  return { value: await cpuEach(COUNT, () => run(COUNT)), result };
};

/** What the caches alone cost. */
function inMap(_, rows) {
  const map = new Map(times(rows, (key) => [key, { x: 1 }]));
  return (key) => map.get(key).x;
}

const all = Object.entries({ ...OPERATIONS, "Look-up in a plain Map": inMap });
const [few, many] = [(name) => `${name}, 10,000 rows`, (name) => `${name}, 1,000,000 rows`];

export default {
  title: "Growth: CPU time for an operation on a random row",
  contenders: Object.fromEntries(
    all.flatMap(([name, prepare]) => [
      [few(name), measured(prepare, 1e4)],
      [many(name), measured(prepare, 1e6)],
    ]),
  ),
  ratios: all.map(([name], i) => [many(name), few(name), i < 3 ? "<= 3" : ""]),
};
