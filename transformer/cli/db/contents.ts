// Looking into an image and changing it, without the application's code.
import { suggest } from "../../../ruleset-lang/diagnostics/suggest.js";
import { bareStore, fillStore, imageOf } from "../../../runtime/persistence/snapshot/fill.js";
import type { Image } from "../../../runtime/persistence/snapshot/snapshot.js";
import { migrateImage } from "../../../runtime/persistence/migration/migrate.js";
import { planMigration } from "../../../runtime/persistence/migration/plan.js";
import type { SchemaDefinition } from "../../../runtime/tables/definition.js";
import type { Store } from "../../../runtime/tables/table-set.js";
import { InputError } from "../command.js";

/** The position of a table, which may be named with its database or without, in any letter case. */
export function tableCalled({ tables }: SchemaDefinition, wanted: string): number {
  const spellings = tables.map(({ name }) => [name, name.slice(name.indexOf(".") + 1)]);
  const tests = [
    ([full]: string[]) => full === wanted,
    (names: string[]) => names.includes(wanted),
    (names: string[]) => names.some((name) => name.toLowerCase() === wanted.toLowerCase()),
  ];
  for (const test of tests) {
    const found = spellings.filter(test);
    if (found.length === 1) return spellings.indexOf(found[0]);
    if (found.length > 1)
      throw new InputError(`"${wanted}" could be ${found.map(([full]) => full).join(" or ")}.`);
  }
  const meant = suggest(wanted, spellings.flat());
  throw new InputError(`the store has no table "${wanted}".${meant ? ` Did you mean "${meant}"?` : ""}`);
}

/** The rows in a store that checks each write. */
export function workingCopy(image: Image): Store {
  const store = bareStore(withoutCalls(image.schema), {});
  fillStore(store, image);
  return store;
}

/** `image` with the rows of its working copy. */
export function withRowsOf(store: Store, image: Image): Image {
  return { ...image, ...imageOf(store), schema: image.schema, firings: image.firings };
}

/** @param drop what may lose its data */
export function migrated(image: Image, schema: SchemaDefinition, drop: readonly string[] = []): Image {
  const plan = planMigration(image.schema, withoutCalls(schema), { drop });
  return { ...migrateImage(image, plan, {}), schema };
}

/** An index whose condition calls the application's functions is checked when the application opens the store. */
function withoutCalls(schema: SchemaDefinition): SchemaDefinition {
  const indexes = schema.indexes.filter(
    ({ condition = null }) => !JSON.stringify(condition).includes('"kind":"call"'),
  );
  return { ...schema, indexes };
}
