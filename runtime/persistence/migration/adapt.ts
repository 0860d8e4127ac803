import type { Engine } from "../../engine/engine.js";
import { RulewrightError } from "../../common/errors.js";
import type { Store } from "../../tables/table-set.js";
import { fillStore } from "../snapshot/fill.js";
import type { Image } from "../snapshot/snapshot.js";
import { migrateImage } from "./migrate.js";
import { isSameSchema, planMigration } from "./plan.js";
import { restoreFirings } from "../firings/pending-firings.js";
import { findDuplicate } from "../snapshot/constraints.js";
import type { Storage } from "../../engine/store.js";

/** The image under the engine's schema: the very same object, if it needs no migration. */
export function adapt({ store, settings }: Engine, image: Image): Image {
  if (isSameSchema(image.schema, store.definition)) return image;
  const plan = planMigration(image.schema, store.definition, settings.migrate);
  return migrateImage(image, plan, settings.functions);
}

/** Fills the engine's store, and gives the image that it then holds. */
export function load(engine: Engine, stored: Image): Image {
  const image = adapt(engine, stored);
  fillStore(engine.store, image);
  checkIndexes(engine.store);
  return image;
}

/** The schema can be the same while a function that an index calls is not. */
export function checkIndexes(store: Store): void {
  const duplicate = findDuplicate(store);
  if (duplicate)
    throw new RulewrightError("migration_needed", `The stored rows break an index. ${duplicate}`);
}

/** The storage of `persistence: "load-only"`: from here on the database is in memory alone. */
export function loadOnly(engine: Engine, stored: Image): Storage {
  let firings = restoreFirings(engine, load(engine, stored).firings);
  const nothing = async (): Promise<void> => {};
  const subscriptionsChanged = (): void => {
    if (engine.transactions.depth > 0) return queueMicrotask(subscriptionsChanged);
    firings = restoreFirings(engine, firings);
    engine.dispatcher.proceed();
  };
  return { stored: nothing, refresh: nothing, close: nothing, subscriptionsChanged };
}
