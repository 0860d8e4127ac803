// The store as plain arrays. It shares no code with the runtime, and copies itself to roll back.

export const DDL = `
table team (
  name string unique, code int32 optional unique,
  members references person[], badge references badge, posts references post[]
)
table person (
  number int32 identity, age uint8, tag string, score double optional,
  team references team, reports references person[] using boss, boss references person
)
table badge (serial int64, seen timestamp optional, worth decimal(2) default 0.5, notes json, team references team)
table post (team_code int32 optional, state enum(open, held, closed) optional default held, team references team where post.team_code = team.code)
index by_age on person(age)
hash index by_tag on person(tag)
index by_score_age on person(score, age)
unique index one_elder_a_tag on person(tag) where age >= 4
`;

export const DEFAULTS = {
  team: { name: "", code: null },
  person: { number: 0, age: 0, tag: "", score: null },
  badge: { serial: 0n, seen: null, worth: 0.5, notes: null },
  post: { team_code: null, state: "held" },
};

/** A few values each, so that collisions are common. `BAD` fits no field. */
export const BAD = () => {};
export const VALUES = {
  name: ["", "a", "b", "c", "d", "e", BAD],
  code: [null, 1, 2, 3, 4, BAD],
  number: [3, 8, 40],
  age: [0, 1, 2, 3, 4, 5, BAD],
  tag: ["", "x", "y", "z"],
  score: [null, NaN, 0, 0.5, -1, Infinity],
  serial: [0n, 1n, -(2n ** 63n), BAD],
  team_code: [null, 1, 2, 3, 4],
  seen: [null, 0, -1, "1970-01-01T00:00:01Z", 1000, BAD],
  worth: [0, 0.3, 0.1 + 0.2, 1.005, 1.01, BAD],
  notes: [null, [], {}, { a: [1], b: 2 }, { b: 2, a: [1] }, BAD],
  state: [null, "open", "held", "closed", BAD],
};
/** The values that a field holds in another form than they are written in. */
const HELD = new Map<unknown, unknown>([
  ["1970-01-01T00:00:01Z", 1000],
  [0.1 + 0.2, 0.3],
  [1.005, 1.01],
]);

export const RELATIONSHIPS = [
  { parent: "team", down: "members", child: "person", up: "team", many: true },
  { parent: "person", down: "reports", child: "person", up: "boss", many: true },
  { parent: "team", down: "badge", child: "badge", up: "team", many: false },
  { parent: "team", down: "posts", child: "post", up: "team", many: true, byValue: true },
];

export class Refused {
  constructor(readonly code: string) {}
}

/** Rows and links each have a `serial` that rises and is never used again. A row's is also its name here. */
export class Model {
  state = { rows: [], links: [], lastNumber: 0 };
  private serials = 0;

  atomically(work) {
    const before = structuredClone(this.state);
    try {
      return work();
    } catch (error) {
      this.state = before;
      throw error;
    }
  }

  rows(table) {
    return this.state.rows.filter((row) => row.table === table);
  }

  row(serial) {
    return this.state.rows.find((row) => row.serial === serial);
  }

  childLinks({ down }, parent) {
    return this.state.links.filter((link) => link.down === down && link.parent === parent);
  }

  parentOf({ down }, child) {
    return this.state.links.find((link) => link.down === down && link.child === child)?.parent;
  }

  insert(table, values) {
    const numbered = table === "person" ? { number: this.state.lastNumber + 1 } : {};
    const row = { table, serial: ++this.serials, fields: { ...DEFAULTS[table] } };
    this.state.rows.push(row);
    this.update(row.serial, { ...numbered, ...values });
    return row.serial;
  }

  update(serial, values) {
    if (Object.values(values).includes(BAD)) throw new Refused("invalid_value");
    for (const [name, value] of Object.entries(values))
      this.row(serial).fields[name] = HELD.get(value) ?? value;
    const [teams, people] = ["team", "person"].map((table) => this.rows(table).map((row) => row.fields));
    const keys = [
      teams.map((team) => team.name),
      teams.map((team) => team.code).filter((code) => code !== null),
      people.map((person) => person.number),
      people.filter((person) => person.age >= 4).map((person) => person.tag),
    ];
    if (keys.some((key) => new Set(key).size < key.length)) throw new Refused("unique_constraint_violation");
    this.state.lastNumber = Math.max(this.state.lastNumber, values.number ?? 0);
    this.followValues();
  }

  remove(serial, force) {
    const holds = (r) => r.many && !r.byValue && this.childLinks(r, serial).length > 0;
    if (!force && RELATIONSHIPS.some(holds)) throw new Refused("object_still_referenced");
    this.state.rows = this.state.rows.filter((row) => row.serial !== serial);
    this.state.links = this.state.links.filter((link) => link.parent !== serial && link.child !== serial);
  }

  connect(relationship, parent, child) {
    const actual = this.parentOf(relationship, child);
    if (actual === parent) return;
    this.checkRoom(relationship, parent);
    if (actual !== undefined) throw new Refused("child_already_referenced");
    this.move(relationship, child, parent);
  }

  disconnect(relationship, parent, child) {
    if ((this.parentOf(relationship, child) ?? parent) !== parent)
      throw new Refused("invalid_child_reference");
    this.move(relationship, child, undefined);
  }

  assign(relationship, child, parent) {
    if (parent !== undefined && this.parentOf(relationship, child) !== parent)
      this.checkRoom(relationship, parent);
    this.move(relationship, child, parent);
  }

  move(relationship, child, parent) {
    const { down } = relationship;
    if (this.parentOf(relationship, child) === parent) return;
    this.state.links = this.state.links.filter((link) => link.down !== down || link.child !== child);
    if (parent !== undefined) this.state.links.push({ down, parent, child, serial: ++this.serials });
  }

  private checkRoom(relationship, parent) {
    if (relationship.many || this.childLinks(relationship, parent).length === 0) return;
    throw new Refused("single_cardinality_violation");
  }

  private followValues() {
    for (const { serial, fields } of this.rows("post")) {
      const team = this.rows("team").find(
        ({ fields: { code } }) => code !== null && code === fields.team_code,
      );
      this.move(RELATIONSHIPS[3], serial, team?.serial);
    }
  }
}
