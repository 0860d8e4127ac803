import type { Link, Model } from "./model.js";
import type { Random } from "./random.js";
import { World } from "./world.js";

/** Mostly a tree of tables. Extra relationships add ties, cycles and self links, and some tables stand alone. */
export function randomModel(random: Random, withSelfLink = false): Model {
  const tables = Array.from({ length: 3 + random.below(3) }, (_, i) => `t${i}`);
  const links: Link[] = [];
  const relate = (a: string, b: string) => {
    const many = random.chance(0.8);
    const [from, to] = many && random.chance(0.25) ? [b, a] : [a, b];
    const down = { name: `l${links.length}`, from, to, many, down: true } as Link;
    const up: Link = {
      name: `l${links.length + 1}`,
      from: to,
      to: from,
      many: many && random.chance(0.2),
      down: false,
      inverse: down,
    };
    down.inverse = up;
    // A one-way link would pair up with another between the same tables.
    const alone = from !== to && !links.some((link) => link.from === from && link.to === to);
    if (many && !up.many && alone && random.chance(0.25)) delete random.pick([down, up]).name;
    links.push(down, up);
  };
  tables.forEach(
    (table, i) => i > 0 && random.chance(0.93) && relate(random.pick(tables.slice(0, i)), table),
  );
  if (withSelfLink) relate(tables[0], tables[0]);
  while (links.length < 12 && random.chance(0.35))
    relate(...([random.pick(tables), random.pick(tables)].sort() as [string, string]));
  if (!random.chance(0.3)) return { tables, links };
  const table = tables.at(-1)!;
  return {
    tables,
    links,
    singleton: { table, steps: tables.map((from) => ({ from, to: table, many: false }) as Link) },
  };
}

export function randomWorld(model: Model, random: Random): World {
  const world = new World(model);
  model.tables.forEach((table, i) => {
    const count = i > 0 && random.chance(0.07) ? 0 : 2 + random.below(2 + i);
    for (let n = 0; n < (table === model.singleton?.table ? 1 : count); n++)
      world.insert(table, random.below(3), random.below(4));
  });
  for (const down of model.links.filter((link) => link.down)) {
    for (const child of random.shuffled([...world.scan(down.to)])) {
      const free = [...world.scan(down.from)].filter(
        (row) => down.many || [...world.follow(row, down)].length === 0,
      );
      if (down.inverse.many) {
        for (const parent of random.shuffled(free).slice(0, random.below(3)))
          world.places.get(down)!.push({ row: child, parent });
      } else if (random.chance(0.85)) world.move(child, down.inverse, random.pick(free));
    }
  }
  return world;
}
