// The keys of `Table.ruleState`. They are stored, and a migration has to find the field in them.

/** Whose state a hidden column holds. */
export interface RuleStateOwner {
  /** The field that the state is about, if any. The state is renamed and dropped with it. */
  readonly field?: string | undefined;
  /** Both are absent in stores of format 1, where all the `on_time` rules of a field shared one column. */
  readonly ruleset?: string | undefined;
  readonly rule?: string | undefined;
}

export function ruleStateKey({ field = "", ruleset, rule }: RuleStateOwner): string {
  return ruleset === undefined ? field : `${field}/${ruleset}/${rule}`;
}

export function ruleStateOwner(key: string): RuleStateOwner {
  const [field, ruleset, rule] = key.split("/");
  return { field: field || undefined, ruleset, rule };
}
