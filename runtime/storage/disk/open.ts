import type { Engine } from "../../engine.js";
import { RulewrightError } from "../../errors.js";
import type { Storage } from "../storage.js";

export async function openDisk(_engine: Engine, path: string): Promise<Storage> {
  throw new RulewrightError("invalid_option", `Cannot store in ${path}: there is no disk driver yet.`);
}
