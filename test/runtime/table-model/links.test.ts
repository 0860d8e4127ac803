// Cascades, required links, deferred keys and many-to-many, against plain arrays that share no code with the runtime.
import { expect, test } from "vitest";
import { dice, program, scratch } from "../disk/support.js";

const DDL = `
table folder (
  up references folder using below on delete cascade, below references folder[], notes references note[],
  pinned references note[] using pin, likes references note[] using fans
)
table note (
  place int32 optional unique deferred, folder references folder required on delete cascade using notes,
  pin references folder, fans references folder[], draft references draft on delete set null
)
table draft ()`;
const RULES = `ruleset r {
  on_delete(F:folder) { heard("gone", F.rowId); }
  on_delete(N:note) { heard("gone", N.rowId); }
  on_update(F:folder.likes) { heard("likes", F.rowId); }
  on_update(N:note.fans) { heard("fans", N.rowId); }
}`;
const LINKS = {
  folder: { up: "folder" },
  note: { folder: "folder", pin: "folder", draft: "draft" },
  draft: {},
};
const classOf = (app, table) => app[table[0].toUpperCase() + table.slice(1)];

/** Rows hold ids in their links, and `pairs` are `[folder, note]` in the order they were connected. */
class Model {
  state = { rows: [], pairs: [] };

  rows(table) {
    return this.state.rows.filter((row) => row.table === table);
  }

  partners(id) {
    return this.state.pairs.filter((pair) => pair.includes(id)).map(([a, b]) => (a === id ? b : a));
  }

  /** Gives the code of the refusal, if there is one. */
  remove(id, force) {
    const { rows, pairs } = this.state;
    const gone = new Set([id]);
    for (const each of gone)
      for (const row of rows) if (row.up === each || row.folder === each) gone.add(row.id);
    const kept = rows.filter((row) => !gone.has(row.id));
    if (!force && kept.some(({ pin }) => gone.has(pin))) return "object_still_referenced";
    for (const row of kept)
      for (const link in LINKS[row.table]) if (gone.has(row[link])) row[link] = undefined;
    this.state = { rows: kept, pairs: pairs.filter((pair) => !pair.some((each) => gone.has(each))) };
  }

  refusalOfCommit() {
    const places = this.rows("note").flatMap(({ place }) => place ?? []);
    if (this.rows("note").some(({ folder }) => !folder)) return "invalid_value";
    return new Set(places).size < places.length ? "unique_constraint_violation" : undefined;
  }
}

function codeOf(work) {
  try {
    work();
  } catch (error) {
    if (error.name !== "RulewrightError") throw error;
    return error.code;
  }
}

function step(app, model, roll) {
  const some = (table) => model.rows(table)[roll(model.rows(table).length)];
  const actual = (row) => (row ? classOf(app, row.table).get(row.id) : null);
  const table = ["folder", "folder", "note", "note", "draft"][roll(5)];
  const [row, folder, note, choice] = [some(table), some("folder"), some("note"), roll(12)];
  if (!row || choice < 3) {
    const values = table === "note" ? { folder: actual(folder) } : {};
    const id = classOf(app, table).insert(values).rowId;
    model.state.rows.push({ table, id, ...(table === "note" && { folder: folder?.id }) });
  } else if (choice === 3) {
    const force = roll(3) === 0;
    expect(codeOf(() => actual(row).remove({ force }))).toBe(model.remove(row.id, force));
  } else if (choice < 7 && table !== "draft") {
    const links = Object.entries(LINKS[table]);
    const [link, target] = links[roll(links.length)];
    const other = roll(8) === 0 ? undefined : some(target);
    [actual(row)[link], row[link]] = [actual(other), other?.id];
  } else if (choice === 7 && note) {
    actual(note).place = note.place = roll(4);
  } else if (folder && note) {
    const [end, near, far] = roll(2) === 0 ? ["likes", folder, note] : ["fans", note, folder];
    const verb = ["connect", "connect", "connect", "disconnect", "disconnect", "clear"][roll(6)];
    actual(near)[end][verb](actual(far));
    const { state } = model;
    const isMeant = (pair) => pair.includes(near.id) && (verb === "clear" || pair.includes(far.id));
    if (verb !== "connect") state.pairs = state.pairs.filter((pair) => !isMeant(pair));
    else if (!state.pairs.some(isMeant)) state.pairs.push([folder.id, note.id]);
  }
}

function compare(app, model) {
  for (const [table, links] of Object.entries(LINKS)) {
    const names = Object.keys(links);
    const actual = [...classOf(app, table).list()].map((row) => [
      row.rowId,
      row.place ?? undefined,
      names.map((name) => row[name]?.rowId),
      [...(row.likes ?? row.fans ?? [])].map(({ rowId }) => rowId),
    ]);
    const rows = model.rows(table);
    expect(actual).toEqual(
      rows.map((row) => [row.id, row.place, names.map((name) => row[name]), model.partners(row.id)]),
    );
  }
}

function firingsBetween(before, after) {
  return before.state.rows.flatMap(({ id, table }) => {
    if (table === "draft") return [];
    if (!after.state.rows.some((row) => row.id === id)) return `gone ${id}`;
    const [then, now] = [before, after].map((model) => model.partners(id).sort().join());
    return then === now ? [] : `${table === "folder" ? "likes" : "fans"} ${id}`;
  });
}

test("links agree with plain arrays through savepoints, refused commits and reopening", async () => {
  const firings = [];
  const app = program(DDL, RULES, { heard: (...parts) => firings.push(parts.join(" ")) });
  const [path, roll, model, outcomes] = [scratch(), dice(7), new Model(), new Set()];
  const copy = () => Object.assign(new Model(), { state: structuredClone(model.state) });
  let db = await app.open(path);
  for (let i = 1; i <= Number(process.env.RUNS ?? 900); i++) {
    const before = copy();
    let expected;
    const code = codeOf(() =>
      db.transaction(() => {
        for (let left = 1 + roll(5); left > 0; left--) {
          const [savepoint, { state }] = [db.begin(), copy()];
          step(app, model, roll);
          const isKept = roll(8) > 0;
          savepoint[isKept ? "commit" : "rollback"]();
          if (!isKept) model.state = state;
        }
        expected = model.refusalOfCommit();
      }),
    );
    expect(code).toBe(expected);
    outcomes.add(code);
    if (code) model.state = before.state;
    expect(firings.splice(0).sort()).toEqual(firingsBetween(before, model).sort());
    if (i % 300 === 0) db = await db.close().then(() => app.open(path));
    compare(app, model);
  }
  expect(outcomes.size).toBe(3);
});
