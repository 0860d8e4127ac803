import type { Engine } from "../../engine.js";
import { RulewrightError } from "../../errors.js";
import { fillStore } from "../fill.js";
import type { Image } from "../image.js";
import { migrateImage } from "../migration/migrate.js";
import { isSameSchema, planMigration } from "../migration/plan.js";
import { findDuplicate } from "../settle.js";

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
  // The schema can be the same while a function that an index calls is not.
  const duplicate = findDuplicate(engine.store);
  if (duplicate === undefined) return image;
  throw new RulewrightError("migration_needed", `The stored rows break an index. ${duplicate}`);
}
