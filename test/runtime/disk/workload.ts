// Random writes to a schema that has every kind of field and link.

import { RulewrightError } from "../../../runtime/index.js";

const VALUES: Record<string, unknown[]> = {
  bool: [true, false],
  int8: [0, -128, 127],
  uint16: [0, 255, 256, 65535],
  int32: [0, 1, -(2 ** 31), 2 ** 31 - 1],
  uint32: [0, 2 ** 31, 2 ** 32 - 1],
  int64: [0n, -1n, -(2n ** 63n), 2n ** 63n - 1n],
  uint64: [0n, 2n ** 64n - 1n, 2n ** 53n + 1n],
  float: [0, -0, 0.1, NaN, Infinity],
  double: [0, -0, 7, NaN, -Infinity, 5e-324, 0.1 + 0.2],
  string: [
    "",
    "a\0b",
    "\ud83d",
    "\ude00",
    "😀",
    "\ufeffé",
    "NaN",
    "=1+1",
    "'",
    ' "a",\r\n',
    "x".repeat(9000),
  ],
};

const TYPES = Object.keys(VALUES);
const SHAPES = ["", " optional", "[]", "[] optional"];
const FIELDS = TYPES.flatMap((type) => SHAPES.map((shape, i) => ({ name: `${type}_${i}`, type, shape })));

export const EVERYTHING = `
  table team (
    serial int32 identity, code uint8 optional unique, members references person[],
    notes references note[] where team.code = note.code, up references team using down, down references team[]
  )
  table person (number uint64 identity, nick uint8, hidden bool, team references team, badge references badge)
  table badge (person references person, issuer references team)
  table note (code uint8 optional, team references team,
    ${FIELDS.map(({ name, type, shape }) => `${name} ${type}${shape}`).join(", ")})
  unique index visible_nick on person(nick) where not hidden`;

/** Makes one write, which the database may refuse. */
export function writeSomething({ Team, Person, Badge, Note }: any, roll: (limit: number) => number): void {
  const pick = <T>(items: T[]) => items[roll(items.length || 1)];
  const any = (Class: any) => pick([...Class.list()]) ?? null;
  const set = (row: any, name: string, value: unknown) => row && (row[name] = value);
  const code = () => roll(12) || null;
  const values = () =>
    Object.fromEntries(
      FIELDS.filter(() => roll(4) === 0).map(({ name, type, shape }) => {
        const one = () => pick(VALUES[type]);
        if (shape.includes("optional") && roll(3) === 0) return [name, null];
        return [name, shape.includes("[]") ? Array.from({ length: roll(4) }, one) : one()];
      }),
    );
  const write = pick([
    () => Team.insert({ code: code(), up: any(Team) }),
    () => Person.insert({ nick: roll(40), hidden: roll(2) === 0, team: any(Team) }),
    () => Person.insert({ nick: roll(200), team: any(Team) }),
    () => Badge.insert({ person: any(Person), issuer: any(Team) }),
    () => Note.insert({ code: code(), ...values() }),
    () => any(Note)?.update({ code: code(), ...values() }),
    () => set(any(Team), "code", code()),
    () => set(any(Team), "serial", roll(500)),
    () => set(any(Team), "up", any(Team)),
    () => set(any(Person), "team", roll(4) ? any(Team) : null),
    () => set(any(Person), "hidden", roll(2) === 0),
    () => set(any(Person), "badge", any(Badge)),
    () => {
      const person = any(Person);
      const team = person?.team;
      set(person, "team", null);
      set(person, "team", team);
    },
    () => any(pick([Team, Person, Badge, Note]))?.remove({ force: true }),
    () => any(pick([Team, Person, Badge, Note]))?.remove(),
  ]);
  try {
    write();
  } catch (error) {
    if (!(error instanceof RulewrightError) || /^(store|invalid_value|no_open)/.test(error.code)) throw error;
  }
}

/** A few writes in one transaction, which is sometimes rolled back. */
export function transact(db: any, classes: any, roll: (limit: number) => number): void {
  const transaction = db.begin();
  for (let count = 1 + roll(8); count > 0; count--) writeSomething(classes, roll);
  if (roll(6) === 0) transaction.rollback();
  else transaction.commit();
}
