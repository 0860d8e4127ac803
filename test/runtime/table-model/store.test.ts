import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { open } from "../../../runtime/index.js";
import { load } from "../../support/load.js";
import { DDL, DEFAULTS, Model, Refused, RELATIONSHIPS, VALUES } from "./model.js";

const TABLES = Object.keys(DEFAULTS);
const watchers = TABLES.map(
  (table) => `
    on_insert(R:${table}) { heard("insert", R.rowId); }
    on_update(R:${table}) { heard("update", R.rowId); }
    on_delete(R:${table}) { heard("delete", R.rowId); }`,
);
let events = [];
const modules = load(
  {
    "model.ddl": DDL,
    "watch.ruleset": `import "./model.ddl"; ruleset watch { ${watchers.join("")}
      on_update(R:team.members) { heard("members", R.rowId); } }`,
  },
  { heard: (kind, id) => events.push(`${kind} ${id}`) },
);
const { default: schema, Team, Person, Badge, Post } = modules["model.ddl"];
const CLASSES = { team: Team, person: Person, badge: Badge, post: Post };

const { age, tag, score, reports } = Person.expr;
/** Each filter as an expression, which may use an index, and as a test of the model's row. */
const FILTERS = [
  (n) => [age.eq(n % 6), (f) => f.age === n % 6],
  (n) => [age.gt(n % 6), (f) => f.age > n % 6],
  (n) => [age.ge(n % 3).and(age.lt(4)), (f) => f.age >= n % 3 && f.age < 4],
  (n) => [tag.eq("x").and(age.ne(n % 6)), (f) => f.tag === "x" && f.age !== n % 6],
  (n) => [tag.eq("y").or(age.le(n % 3)), (f) => f.tag === "y" || f.age <= n % 3],
  (n) => [score.eq(0.5).and(age.eq(n % 3)), (f) => f.score === 0.5 && f.age === n % 3],
  () => [score.eq(0), (f) => f.score === 0],
  () => [score.lt(1), (f) => f.score !== null && f.score < 1],
  () => [score.isNull().not(), (f) => f.score !== null],
  () => [reports.count().ge(0), () => true],
];

const ROLL_BACK = new Error("roll back");
const pick = (items, n) => items[n % items.length];

/** Takes each step in the store and in the model. */
class Pair {
  model = new Model();
  /** Every row there has been, by its serial in the model. */
  objects = new Map();
  visits = 0;

  constructor(readonly db) {}

  run(steps) {
    for (const { kind, numbers, body } of steps) this[kind](numbers, body);
  }

  /** Both must succeed, or both be refused with one code. */
  both(inModel, inStore) {
    const attempt = (work) => {
      try {
        return { result: work() };
      } catch (error) {
        if (!(error instanceof Refused) && error.name !== "RulewrightError") throw error;
        return { code: error.code };
      }
    };
    const [wanted, actual] = [attempt(() => this.model.atomically(inModel)), attempt(inStore)];
    expect(actual.code).toBe(wanted.code);
    return [wanted.result, actual.result];
  }

  some(table, n) {
    return pick(this.model.rows(table), n)?.serial;
  }

  values(table, numbers) {
    const names = Object.keys(DEFAULTS[table]).filter(
      (name, i) => numbers[i] % (name === "number" ? 7 : 2) === 0,
    );
    return Object.fromEntries(names.map((name, i) => [name, pick(VALUES[name], numbers[i] >> 3)]));
  }

  insert([t, ...numbers]) {
    const table = pick([...TABLES, "person"], t);
    const values = this.values(table, numbers);
    const [serial, row] = this.both(
      () => this.model.insert(table, values),
      () => CLASSES[table].insert(values),
    );
    if (row) this.objects.set(serial, row);
  }

  insertMany([t, count, ...numbers]) {
    const table = pick(TABLES, t);
    const items = [0, 1, 2].slice(count % 4).map((i) =>
      this.values(
        table,
        numbers.map((n) => n >> i),
      ),
    );
    const [serials, inserted] = this.both(
      () => items.map((values) => this.model.insert(table, values)),
      () => CLASSES[table].insertMany(items),
    );
    expect(inserted).toBe(serials?.length);
    const rows = [...CLASSES[table].list()];
    serials?.forEach((serial, i) => this.objects.set(serial, rows.at(i - inserted)));
  }

  upsert([n, ...numbers]) {
    const [name, values] = [pick(VALUES.name.slice(0, -1), n), this.values("team", numbers)];
    const found = this.model.rows("team").find(({ fields }) => fields.name === name)?.serial;
    const [serial, row] = this.both(
      () =>
        found ? (this.model.update(found, values), found) : this.model.insert("team", { name, ...values }),
      () => Team.upsert({ name }, values),
    );
    if (row && found) expect(row).toBe(this.objects.get(found));
    else if (row) this.objects.set(serial, row);
  }

  update([t, r, ...numbers]) {
    const table = pick(TABLES, t);
    const [serial, values] = [this.some(table, r), this.values(table, numbers)];
    if (!serial) return;
    const row = this.objects.get(serial);
    this.both(
      () => this.model.update(serial, values),
      () => (Object.keys(values).length === 1 ? Object.assign(row, values) : row.update(values)),
    );
  }

  remove([t, r, force]) {
    const serial = this.some(pick(TABLES, t), r);
    if (!serial) return;
    this.both(
      () => this.model.remove(serial, force % 2 === 0),
      () => this.objects.get(serial).remove({ force: force % 2 === 0 }),
    );
  }

  link([r, p, c, how]) {
    const relationship = RELATIONSHIPS[r % 3];
    const { down, up, many } = relationship;
    const [parent, child] = [this.some(relationship.parent, p), this.some(relationship.child, c)];
    if (!parent || !child) return;
    const { model } = this;
    const [above, below] = [this.objects.get(parent), this.objects.get(child)];
    const holder = many ? above[down] : above;
    const clear = () => model.childLinks(relationship, parent).map((l) => model.move(relationship, l.child));
    const ways = [
      [() => model.connect(relationship, parent, child), () => holder.connect(below)],
      [() => model.connect(relationship, parent, child), () => holder.connect(below.rowId)],
      [() => model.disconnect(relationship, parent, child), () => holder.disconnect(below)],
      [() => model.assign(relationship, child, parent), () => (below[up] = above)],
      [() => model.assign(relationship, child, parent), () => below.update({ [up]: above })],
      [() => model.assign(relationship, child, undefined), () => (below[up] = null)],
      [clear, () => (many ? holder.clear() : (above[down] = null))],
    ];
    this.both(...pick(ways, how));
  }

  savepoint([keep], body) {
    try {
      this.model.atomically(() =>
        this.db.transaction(() => {
          this.run(body);
          this.compare();
          if (keep % 3 === 0) throw ROLL_BACK;
        }),
      );
    } catch (error) {
      if (error !== ROLL_BACK) throw error;
    }
    this.compare();
  }

  /** Takes one step of `body` at each row. The next row is the first that has come later and is still there. */
  loop([which, n, m], body) {
    const [container, members] = this.container(which, n, m);
    let [last, pass] = [0, 0];
    for (const row of container) {
      const next = members().find(({ serial }) => serial > last);
      expect(row).toBe(this.objects.get(next?.child ?? next?.serial));
      last = next.serial;
      this.visits++;
      this.run(body.slice(pass, ++pass));
    }
    expect(members().filter(({ serial }) => serial > last)).toEqual([]);
  }

  container(which, n, m) {
    const { model } = this;
    const relationship = pick(
      RELATIONSHIPS.filter(({ many }) => many),
      n,
    );
    const parent = this.some(relationship.parent, m);
    if (which % 3 === 0 && parent) {
      return [this.objects.get(parent)[relationship.down], () => model.childLinks(relationship, parent)];
    }
    if (which % 3 === 1) return [CLASSES[pick(TABLES, n)].list(), () => model.rows(pick(TABLES, n))];
    const [filter, passes] = pick(FILTERS, n)(m);
    return [Person.list().where(filter), () => model.rows("person").filter(({ fields }) => passes(fields))];
  }

  compare() {
    const { model, objects } = this;
    const serials = new Map([...objects].map(([serial, row]) => [row, serial]));
    const named = (rows) => [...rows].map((row) => serials.get(row));
    const [actual, wanted] = [[], []];
    const check = (a, b) => (actual.push(a), wanted.push(b));
    for (const [serial, row] of objects) check(row.exists, model.row(serial) !== undefined);
    for (const table of TABLES) {
      const list = CLASSES[table].list();
      check([list.size, named(list)], [model.rows(table).length, model.rows(table).map((row) => row.serial)]);
      for (const { serial, fields } of model.rows(table)) {
        const row = objects.get(serial);
        check(
          Object.keys(fields).map((name) => row[name]),
          Object.values(fields),
        );
        check(serials.get(CLASSES[table].get(row.rowId)), serial);
      }
    }
    for (const relationship of RELATIONSHIPS) {
      for (const { serial } of model.rows(relationship.parent)) {
        const linked = objects.get(serial)[relationship.down] ?? [];
        const children = model.childLinks(relationship, serial).map(({ child }) => child);
        check(named(Symbol.iterator in linked ? linked : [linked]), children);
      }
      for (const { serial } of model.rows(relationship.child)) {
        check(serials.get(objects.get(serial)[relationship.up]), model.parentOf(relationship, serial));
      }
    }
    for (const name of ["a", "b"]) {
      check(serials.get(Team.find({ name })), model.rows("team").find((t) => t.fields.name === name)?.serial);
    }
    expect(actual).toEqual(wanted);
  }

  /** The firings that the difference between two states calls for. */
  netEvents(before) {
    const id = (serial) => this.objects.get(serial).rowId;
    const { state } = this.model;
    const members = ({ links }, serial) =>
      links
        .filter((l) => l.down === "members" && l.parent === serial)
        .map((l) => l.child)
        .sort()
        .join();
    const found = before.rows
      .filter((row) => !this.model.row(row.serial))
      .map((row) => `delete ${id(row.serial)}`);
    for (const { serial, fields } of state.rows) {
      const old = before.rows.find((row) => row.serial === serial)?.fields;
      if (!old) found.push(`insert ${id(serial)}`);
      if (old && !isDeepStrictEqual(old, fields)) found.push(`update ${id(serial)}`);
      if (old && members(before, serial) !== members(state, serial)) found.push(`members ${id(serial)}`);
    }
    return found;
  }
}

const numbers = fc.array(fc.noBias(fc.nat(9999)), { minLength: 6, maxLength: 6 });
const simple = fc.record({
  kind: fc.constantFrom(
    "insert",
    "insert",
    "insert",
    "update",
    "update",
    "link",
    "link",
    "link",
    "remove",
    "insertMany",
    "upsert",
  ),
  numbers,
});
const steps = (depth) => {
  const nested = () =>
    fc.record({ kind: fc.constantFrom("savepoint", "loop", "loop"), numbers, body: steps(depth - 1) });
  const step = depth === 0 ? simple : fc.oneof({ arbitrary: simple, weight: 4 }, nested());
  return fc.array(step, { maxLength: 10, size: "max" });
};

test("the store agrees with plain arrays, and fires rules for exactly the net changes", async () => {
  let [visits, firings] = [0, 0];
  const transactions = fc.array(fc.tuple(numbers, steps(2)), { maxLength: 14, size: "max" });
  const property = fc.asyncProperty(transactions, async (all) => {
    const db = await open({ schema, rulesets: [modules["watch.ruleset"].watch] });
    const pair = new Pair(db);
    try {
      for (const [keep, body] of all) {
        const before = structuredClone(pair.model.state);
        events = [];
        pair.savepoint(keep, body);
        expect(events.sort()).toEqual(pair.netEvents(before).sort());
        firings += events.length;
      }
      visits += pair.visits;
    } finally {
      await db.close();
    }
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 300) });
  expect(visits).toBeGreaterThan(1000);
  expect(firings).toBeGreaterThan(1000);
});
