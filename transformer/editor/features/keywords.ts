/** The dialect's own words, and what they do. */
export const KEYWORD_DOCS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    on_insert: "Fires for each row that was inserted.",
    on_update:
      "Fires when a field of an older row, or a listed field or link, ends a transaction with another value.",
    on_change: "Fires for an insert, and for an update.",
    on_delete: "Fires for each older row that was removed. The anchor is a read-only copy of it.",
    on_time: "Fires when the clock reaches the field's value, in milliseconds since 1970.",
    derive:
      "A formula. It keeps a `derived` field equal to its expression, and is the only writer of that field.",
    check: "Refuses a commit that leaves its condition false for a row.",
    when: "Runs its body once when the condition starts to hold for a row, and `else` once when it stops.",
    before_commit:
      "Runs the rule inside the transaction that fired it. What the rule throws rolls all of that back.",
    derived: "Only a formula writes this field: `derive table.field = ...;` in a ruleset.",
    nomatch: "Runs once if the head gave no rows at all. Rows that fail the condition are still rows.",
    after_commit: "Runs a function once the rule's commit is stored, and never if the rule is rolled back.",
    rule_context: "The running rule's names, its event, and the anchor's `old` fields.",
    count: "The number of rows, or of those that meet a condition.",
    sum: "The sum over the rows. It passes over nulls, and is 0 for no rows.",
    min: "The least value. It passes over nulls, and is `undefined` for no rows.",
    max: "The greatest value. It passes over nulls, and is `undefined` for no rows.",
    avg: "The mean. It passes over nulls, and is `undefined` for no rows.",
    some: "Whether any row meets the condition.",
    every: "Whether all rows meet the condition. It is true for no rows.",
    collect: "An array with the value for each row.",
    min_by: "The first row with the least value. It passes over nulls, and is `undefined` for no rows.",
    max_by: "The first row with the greatest value. It passes over nulls, and is `undefined` for no rows.",
    now: "The database's clock, in milliseconds since 1970. It is the same throughout a firing.",
    "order by":
      "Sorts the rows as they are when the loop starts. Nulls come last, and ties keep their order.",
    asc: "From the least value up, which is the default.",
    desc: "From the greatest value down. Nulls still come last.",
    limit: "Runs the body for at most this many of the rows that there are when the loop starts.",
  }),
);
