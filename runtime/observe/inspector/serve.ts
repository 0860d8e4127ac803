import type { Inspector } from "../../api.js";
import type { Engine } from "../../engine.js";
import { RulewrightError } from "../../errors.js";

export async function serve(_engine: Engine, port: number): Promise<Inspector> {
  throw new RulewrightError("invalid_argument", `Cannot listen on port ${port}: there is no inspector yet.`);
}
