import { RulewrightError } from "../../common/errors.js";
import type { Engine } from "../../engine/engine.js";
import { bindingsId, bindingsName, bindingsOf } from "../migration/bindings.js";
import { schemaName } from "../migration/history.js";
import { isSameSchema } from "../migration/plan.js";
import type { FullState } from "./commit-log.js";

/** While a process is present under these names, no older version can take the store over. */
export function versionNames(engine: Engine): string[] {
  const schema = schemaName(engine.tableSet.definition);
  return engine.settings.readOnly ? [schema] : [schema, bindingsName(bindingsOf(engine))];
}

/** All processes of a shared database have the same schema, and all that write have the same binding rulesets. */
export class Compatibility {
  /** The binding rulesets that this process has, and those that it last saw in the store. */
  private own: string;
  private stored: string;

  constructor(private readonly engine: Engine) {
    this.own = this.stored = bindingsId(bindingsOf(engine));
  }

  /** Whether a binding ruleset has been subscribed that the store has yet to hear of. */
  get isAhead(): boolean {
    return this.own !== this.stored;
  }

  subscriptionsChanged(): void {
    this.own = bindingsId(bindingsOf(this.engine));
  }

  /** Has `store` record the binding rulesets. */
  async record(store: () => Promise<void>): Promise<void> {
    const { own } = this;
    await store();
    this.stored = own;
  }

  /** Throws if this process must not go on with what another one has stored. */
  check({ schema, history }: FullState): void {
    const { tableSet, settings } = this.engine;
    if (!isSameSchema(schema, tableSet.definition)) {
      throw new RulewrightError(
        "schema_mismatch",
        "Another process has migrated the shared database to a schema that this one lacks. Restart this process with the new schema.",
      );
    }
    const id = bindingsId(history?.bindings);
    if (settings.readOnly || id === this.stored || id === this.own) return;
    const names = history?.bindings?.map(({ name }) => name).join(", ") || "none";
    throw new RulewrightError(
      "schema_mismatch",
      `Another process has changed the formulas, checks or before_commit rules of the shared database. Restart this process with the new version of the binding rulesets, which are now: ${names}.`,
    );
  }
}
