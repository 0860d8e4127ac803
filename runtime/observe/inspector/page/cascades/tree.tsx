import type { VNode } from "preact";
import type { Step } from "../../protocol.js";
import { count, duration } from "../format.js";
import { RowLink, WriteText } from "../parts/values.js";
import { Origin } from "./list.js";

/** A chain can be thousands deep. Past this, a step says its depth and is indented no further. */
const DEEPEST = 8;
const WRITES_SHOWN = 3;

interface Props {
  readonly steps: readonly Step[];
  readonly selected: number;
  readonly onSelect: (id: number) => void;
}

export function Tree({ steps, selected, onSelect }: Props): VNode {
  const top = Math.min(...steps.map(({ depth }) => depth));
  const onKeyDown = (event: KeyboardEvent): void => {
    const to = destination(
      steps,
      steps.findIndex(({ id }) => id === selected),
      event.key,
    );
    if (to === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    ((event.currentTarget as Element).children[to] as HTMLElement | undefined)?.focus();
  };
  return (
    <ul class="tree" role="tree" aria-label="Steps of the cascade" onKeyDown={onKeyDown}>
      {steps.map((step, i) => (
        <li
          key={step.id}
          role="treeitem"
          aria-level={step.depth + 1}
          aria-selected={step.id === selected}
          tabIndex={step.id === selected ? 0 : -1}
          onFocus={() => onSelect(step.id)}
        >
          {guides(steps, i, top).map((kind) => (
            <span class={`guide ${kind}`} />
          ))}
          <StepLine step={step} isDeep={top > 0 || step.depth > DEEPEST} />
        </li>
      ))}
    </ul>
  );
}

function StepLine({ step, isDeep }: { step: Step; isDeep: boolean }): VNode {
  const { origin, anchor, outcome, depth, error, omitted } = step;
  // The fields of a new row are left to the panel.
  const writes = step.writes.filter(({ event, field }) => event !== "row_insert" || field === undefined);
  const hasMore = writes.length > WRITES_SHOWN || omitted > 0;
  return (
    <div class={`step ${origin} ${outcome}`}>
      <span class="heading">
        <Origin step={step} />
        <span class="grow">
          {anchor && (
            <>
              <span class="soft">on</span> <RowLink row={anchor} isPlain />
            </>
          )}
        </span>
        {isDeep && <span class="badge">depth {count(depth)}</span>}
        {outcome !== "committed" && (
          <span class={`badge ${outcome}`}>{outcome === "failed" ? "rolled back" : outcome}</span>
        )}
        {step.duration > 0 && <span class="soft">{duration(step.duration)}</span>}
      </span>
      {error && <span class="thrown">{error.split("\n")[0]}</span>}
      {writes.slice(0, WRITES_SHOWN).map((write) => (
        <WriteText write={write} isPlain />
      ))}
      {hasMore && <span class="soft">and more</span>}
    </div>
  );
}

/** For each level of indentation, the piece of the tree's lines that passes this step. */
function guides(steps: readonly Step[], at: number, top: number): string[] {
  const levelOf = ({ depth }: Step): number => Math.min(depth - top, DEEPEST);
  const own = levelOf(steps[at]);
  return Array.from({ length: own }, (_, i) => {
    const next = steps.find((step, position) => position > at && levelOf(step) <= i + 1);
    return `${i + 1 === own ? "branch" : ""} ${next && levelOf(next) === i + 1 ? "through" : ""}`;
  });
}

function destination(steps: readonly Step[], from: number, key: string): number | undefined {
  const { depth } = steps[from];
  const keys: Record<string, number> = {
    ArrowDown: from + 1,
    ArrowUp: from - 1,
    ArrowRight: steps[from + 1]?.depth > depth ? from + 1 : from,
    ArrowLeft: steps.findLastIndex((step, position) => position < from && step.depth < depth),
    Home: 0,
    End: steps.length - 1,
  };
  return keys[key];
}
