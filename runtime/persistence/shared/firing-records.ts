// Between firings and their records.
import type { SchemaDefinition } from "../../tables/definition.js";
import { firingFromJson, firingToJson } from "../snapshot/json.js";
import type { PendingFiring } from "../snapshot/snapshot.js";
import { FIRING, type StoredRecord } from "./commit-log.js";

/** What a firing's record has beside the firing itself. Without it, the firing waits for an owner. */
export interface FiringStatus {
  readonly owner?: string | null;
  readonly depth?: number;
  readonly state?: "waiting" | "performing";
}

export function firingRecord(id: number, firing: PendingFiring, status: FiringStatus = {}): StoredRecord {
  return [FIRING, id, { ...(firingToJson(firing) as object), ...status }];
}

/** The firing of a record, without its status. */
export function pendingFiringOf(schema: SchemaDefinition, data: object): PendingFiring {
  const entries = Object.entries(data).filter(([key]) => !["state", "owner", "depth"].includes(key));
  return firingFromJson(schema, Object.fromEntries(entries));
}
