// The one row of the table `about`. The known rulesets change with commits, and so are a record instead.

import type { SchemaDefinition } from "../../tables/definition.js";
import { formatOf, type Metadata, metadataOf } from "../snapshot/metadata.js";

export interface About extends Metadata {
  readonly schema: SchemaDefinition;
}

/**
 * A process of the first release checks the format only when it opens, but stops whenever the schema is not its own.
 * So a later format is also noted within the schema.
 */
export function encodeAbout(about: About): string {
  const format = formatOf(about);
  const schema = format > 1 ? { ...about.schema, format } : about.schema;
  return JSON.stringify({ schema, ...metadataOf(about), rulesets: undefined });
}

export function decodeAbout(json: About): About {
  const { tables, relationships, indexes } = json.schema;
  return { ...json, schema: { tables, relationships, indexes } };
}
