// What `#node` resolves to under Node: the parts that need it, each loaded when first asked for.

import type { Inspector } from "./api.js";
import type { Engine } from "./engine.js";
import { RulewrightError } from "./errors.js";
import { isUrl, type Storage } from "./storage/storage.js";

export async function openStorage(engine: Engine, path: string): Promise<Storage> {
  if (isUrl(path)) return (await import("./storage/postgres/open.js")).openPostgres(engine, path);
  const scheme = /^[a-z][a-z\d+.-]+:\/\//i.exec(path)?.[0];
  if (scheme)
    throw new RulewrightError(
      "invalid_option",
      `The option path takes a folder or a postgres:// URL, not a ${scheme} one.`,
    );
  const { openDisk } = await import("./storage/disk/open.js");
  return openDisk(engine, path);
}

export async function serveInspector(engine: Engine, port: number): Promise<Inspector> {
  const { serve } = await import("./observe/inspector/serve.js");
  return serve(engine, port);
}
