// What `#node` resolves to in a browser, so that no Node module enters the bundle.

import { RulewrightError } from "./common/errors.js";

export function openStore(): never {
  throw new RulewrightError("invalid_option", "The option path needs Node. In a browser, leave it out.");
}

export function serveInspector(): never {
  throw new RulewrightError("invalid_argument", "db.inspect needs Node, since it serves a page.");
}
