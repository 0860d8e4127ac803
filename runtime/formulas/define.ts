// What compiled formulas, checks, conditions and `before_commit` rules are built from. Each brings the code that runs
// it, so a bundle without one leaves that out.

import type { Aggregator, Duration, ExpressionInfo } from "../api/formulas.js";
import type { Rule, RuleContext, Trigger } from "../api/rules.js";
import { type Handle, tableOf } from "../rows/handle.js";
import { tableTypes } from "../rows/table-type.js";
import type { Fields, Input, RowClass } from "../rows/types.js";
import type { Body, RuleType } from "../rules/rule.js";
import { Timers } from "../rules/timers.js";
import { conditionOf, Logic } from "./commit-logic.js";

type Context<R> = RuleContext<Readonly<Fields<R>> | undefined>;

/** It gives `undefined` if it has no value, because a to-one step has no row. */
type Evaluate<R, T> = (anchor: R, aggregates: readonly Aggregator[], context: Context<R>) => T | undefined;

type Block<R> = (anchor: R, context: Context<R>) => unknown;

export function derive<R, Name extends keyof R & string>(
  Class: RowClass<R>,
  field: Name,
  info: ExpressionInfo,
  evaluate: Evaluate<R, Input<R[Name]>>,
): Rule {
  return define("derive", Class, { ...info, fields: [field], evaluate });
}

type CheckInfo = ExpressionInfo & { readonly text: string };

// No function here is an optional parameter if its result has a type. TypeScript would report a wrong result as a wrong
// function, which the user never wrote.

export function check<R>(Class: RowClass<R>, info: CheckInfo, evaluate: Evaluate<R, boolean>): Rule;
export function check<R>(
  Class: RowClass<R>,
  info: CheckInfo,
  evaluate: Evaluate<R, boolean>,
  message: Evaluate<R, string | null>,
): Rule;
export function check<R>(
  Class: RowClass<R>,
  info: CheckInfo,
  evaluate: Evaluate<R, boolean>,
  message?: Evaluate<R, string | null>,
): Rule {
  return define("check", Class, { ...info, evaluate, message });
}

export function when<R>(
  Class: RowClass<R>,
  info: ExpressionInfo,
  evaluate: Evaluate<R, boolean>,
  onHolding: Block<R>,
  onFailing?: Block<R>,
): Rule {
  return defineCondition(Class, { ...info, evaluate, onHolding, onFailing });
}

/** A `when` with `{ for: duration }`. */
export function whenFor<R>(
  Class: RowClass<R>,
  info: ExpressionInfo,
  evaluate: Evaluate<R, boolean>,
  duration: Evaluate<R, Duration>,
  onHolding: Block<R>,
  onFailing?: Block<R>,
): Rule {
  return defineCondition(Class, { ...info, evaluate, duration, onHolding, onFailing, Timers });
}

/** Has a rule run inside the transaction that fires it. */
export function beforeCommit(rule: Rule): Rule {
  return { ...rule, beforeCommit: true, Logic } as Rule;
}

function defineCondition(Class: RowClass<unknown>, parts: object): Rule {
  const body: Body = (anchor, context) =>
    conditionOf(tableOf(anchor), rule as unknown as RuleType).fire((anchor as Handle).$slot, context);
  const rule = define("when", Class, { ...parts, body });
  return rule;
}

function define(trigger: Trigger, Class: RowClass<unknown>, parts: object): Rule {
  return { ...parts, trigger, table: tableTypes.get(Class), Logic } as unknown as Rule;
}
