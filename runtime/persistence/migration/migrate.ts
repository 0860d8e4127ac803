import type { Functions } from "../../tables/conditions.js";
import { bareStore, fillStore, imageOf } from "../snapshot/fill.js";
import type { Image } from "../snapshot/snapshot.js";
import { findDuplicate, settleAll } from "../snapshot/constraints.js";
import { migrationNeeded, type Plan } from "./plan.js";
import { reshape } from "./reshape.js";

/**
 * The image under the plan's new schema, with value links made and identity counters caught up.
 * `image` is left as it was. Throws `migration_needed` if rows break a unique index.
 */
export function migrateImage(image: Image, plan: Plan, functions: Functions): Image {
  const reshaped = reshape(image, plan);
  const store = bareStore(plan.to, functions);
  fillStore(store, reshaped);
  const duplicate = findDuplicate(store);
  if (duplicate)
    throw migrationNeeded(
      plan.steps,
      `${duplicate} Change those rows under the old schema first. A new field can be "optional" until it is filled.`,
    );
  settleAll(store);
  return { ...imageOf(store), databases: image.databases, firings: reshaped.firings };
}
