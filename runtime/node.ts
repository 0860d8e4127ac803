// What `#node` resolves to under Node: the parts that need it, each loaded when first asked for.

import type { Inspector } from "./api/database.js";
import type { Engine } from "./engine/engine.js";
import { RulewrightError } from "./common/errors.js";
import { isUrl, type Store } from "./engine/store.js";

export async function openStore(engine: Engine, path: string): Promise<Store> {
  if (isUrl(path)) return (await import("./persistence/postgres/open.js")).openPostgres(engine, path);
  const scheme = /^[a-z][a-z\d+.-]+:\/\//i.exec(path)?.[0];
  if (scheme)
    throw new RulewrightError(
      "invalid_option",
      `The option path takes a folder or a postgres:// URL, not a ${scheme} one.`,
    );
  const { openDisk } = await import("./persistence/disk/open.js");
  return openDisk(engine, path);
}

export async function serveInspector(engine: Engine, port: number): Promise<Inspector> {
  const { serve } = await import("./inspector/serve.js");
  return serve(engine, port);
}
