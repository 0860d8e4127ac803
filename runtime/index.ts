/// <reference path="./missing-plugin.d.ts" preserve="true" />
export type { Database, Inspector, Migration, OpenOptions, Transaction } from "./api/database.js";
export type {
  Catalog,
  CatalogField,
  CatalogIndex,
  CatalogRelationship,
  CatalogTable,
} from "./api/catalog.js";
export type {
  AnyRow,
  Container,
  Fields,
  Filter,
  LinkedRows,
  Ordering,
  Page,
  RowClass,
  RowId,
  Schema,
  ValueLinkedRows,
} from "./rows/types.js";
export { type ErrorCode, type Issue, RulewrightError, type Violation } from "./common/errors.js";
export type { Cause, Logger, RuleStats, Stats, TraceEntry, TracedWrite } from "./api/observing.js";
export type { JsonValue } from "./field-types/index.js";
export type { Include, InputSchema, JsonWith } from "./rows/io-types.js";
export { open } from "./open.js";
export { type Clock, TestClock } from "./api/clock.js";
export type { EventType, Firing, RuleContext, Ruleset, SubscribedRule } from "./api/rules.js";
