/// <reference path="./missing-plugin.d.ts" preserve="true" />
export type { Database, Inspector, Migration, OpenOptions, Transaction } from "./api.js";
export type { Catalog, CatalogField, CatalogIndex, CatalogRelationship, CatalogTable } from "./catalog.js";
export type {
  AnyRow,
  Container,
  Fields,
  Filter,
  LinkedRows,
  RowClass,
  Schema,
  ValueLinkedRows,
} from "./dac/types.js";
export { type ErrorCode, RulewrightError } from "./errors.js";
export type { Cause, Logger, RuleStats, Stats, TraceEntry, TracedWrite } from "./observe/types.js";
export { open } from "./open.js";
export { type Clock, TestClock } from "./rules/clock.js";
export type { EventType, Firing, RuleContext, Ruleset, SubscribedRule } from "./rules/types.js";
