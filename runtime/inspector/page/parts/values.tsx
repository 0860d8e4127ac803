import type { VNode } from "preact";
import { labelOf } from "../../../graph/program.js";
import type { RowReference, Value, Write } from "../../api/protocol.js";
import { useLive } from "../common/live.js";
import { href } from "../common/route.js";
import { counted } from "../../../util/text.js";

/** Within something that is itself a link or a tab stop, `isPlain` keeps a row from being a link. */
interface LinkProps {
  readonly isPlain?: boolean;
}

export function ValueText({ value, isPlain }: { value: Value } & LinkProps): VNode {
  if (value.kind === "row") return <RowLink row={value} isPlain={isPlain} />;
  if (value.kind === "rows") return <span class="value">{counted(value.size, "row")}</span>;
  return <bdi class={`value ${value.kind}`}>{value.text}</bdi>;
}

export function RowLink({ row, isPlain }: { row: RowReference } & LinkProps): VNode {
  const { table, id, label, isRemoved } = row;
  const text = (
    <>
      {table} <span class="id">#{id}</span>
      {label && " "}
      {label && <bdi class="label">{label}</bdi>}
    </>
  );
  if (isRemoved)
    return (
      <s class="row" title="This row is gone">
        {text}
      </s>
    );
  if (isPlain) return <span class="row">{text}</span>;
  return (
    <a class="row" href={href({ view: "tables", table, row: id })}>
      {text}
    </a>
  );
}

export function RuleLink({ rule, isPlain }: { rule: number } & LinkProps): VNode {
  const known = useLive().program.rules[rule];
  const label = known ? labelOf(known) : "a new rule";
  if (isPlain) return <span class="rule-name">{label}</span>;
  return (
    <a class="rule-name" href={href({ view: "rules", rule })}>
      {label}
    </a>
  );
}

const VERBS: Readonly<Record<string, string>> = { row_insert: "insert", row_delete: "remove" };

export function WriteText({ write, isPlain }: { write: Write & { event?: string } } & LinkProps): VNode {
  const { row, field, old, value, event = "" } = write;
  return (
    <span class="write">
      {field === undefined && event in VERBS && <span class="verb">{VERBS[event]} </span>}
      <RowLink row={row} isPlain={isPlain} /> {field !== undefined && <span class="field">{field}</span>}{" "}
      {event === "row_time" ? (
        <span class="soft">came due</span>
      ) : (
        <span class="change">
          {old && (
            <span class="old">
              <ValueText value={old} isPlain={isPlain} />
            </span>
          )}
          {value && <span class="soft">{old ? " → " : "= "}</span>}
          {value && <ValueText value={value} isPlain={isPlain} />}
        </span>
      )}
    </span>
  );
}
