import { type Link, type Model, ownField } from "./model.js";

/** The language's description leaves this case open, so it proves nothing either way. */
export class Unspecified extends Error {}

export interface Row {
  table: string;
  fields: Record<string, number>;
  removed?: boolean;
}

/** A row's place in a table, or among a parent's children. Places are only ever appended. */
interface Place {
  row: Row;
  parent?: Row;
  vacated?: boolean;
}

/** Rows and links in plain arrays. */
export class World {
  readonly places = new Map<string | Link, Place[]>();
  nextId = 1;

  constructor(readonly model: Model) {
    for (const key of [...model.tables, ...model.links]) this.places.set(key, []);
  }

  insert(table: string, k: number, own: number): Row {
    const row = { table, fields: { id: this.nextId++, k, [ownField(table)]: own } };
    this.places.get(table)!.push({ row });
    return row;
  }

  remove(row: Row): void {
    alive(row).removed = true;
    for (const place of [...this.places.values()].flat()) {
      if (place.row === row || place.parent === row) place.vacated = true;
    }
  }

  /** Gives `child` another parent over the link `up`, or none. */
  move(child: Row, up: Link, parent: Row | undefined): void {
    const places = this.places.get(up.inverse)!;
    const place = places.find(({ row, vacated }) => row === alive(child) && !vacated);
    if (alive(child) && place?.parent === parent) return;
    if (place) place.vacated = true;
    if (parent) places.push({ row: child, parent: alive(parent) });
  }

  /** Live, because an array's iterator sees what is appended. */
  *scan(table: string): Generator<Row> {
    for (const { row, vacated } of this.places.get(table)!) if (!vacated) yield row;
  }

  *follow(from: Row, link: Link): Generator<Row> {
    alive(from);
    if (this.model.singleton?.steps.includes(link)) return yield* this.scan(link.to);
    for (const { row, parent, vacated } of this.places.get(link.down ? link : link.inverse)!) {
      if (vacated || (link.down ? parent : row) !== from) continue;
      yield link.down ? row : parent!;
      if (!link.many) return;
    }
  }
}

export function alive(row: Row): Row {
  if (row.removed) throw new Unspecified("a removed row is used");
  return row;
}
