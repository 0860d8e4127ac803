import type { VNode } from "preact";
import type { CascadeNode } from "../../api/protocol.js";
import { count, duration } from "../common/format.js";
import { RowLink, WriteText } from "../parts/values.js";
import { Origin } from "./list.js";

/** A chain can be thousands deep. Past this, a node says its depth and is indented no further. */
const MAX_INDENT = 8;
const WRITES_SHOWN = 3;

interface Props {
  readonly nodes: readonly CascadeNode[];
  readonly selected: number;
  readonly onSelect: (id: number) => void;
}

export function Tree({ nodes, selected, onSelect }: Props): VNode {
  const top = Math.min(...nodes.map(({ depth }) => depth));
  const onKeyDown = (event: KeyboardEvent): void => {
    const to = destination(
      nodes,
      nodes.findIndex(({ id }) => id === selected),
      event.key,
    );
    if (to === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    ((event.currentTarget as Element).children[to] as HTMLElement | undefined)?.focus();
  };
  return (
    <ul class="tree" role="tree" aria-label="Cascade" onKeyDown={onKeyDown}>
      {nodes.map((node, i) => (
        <li
          key={node.id}
          role="treeitem"
          aria-level={node.depth + 1}
          aria-selected={node.id === selected}
          tabIndex={node.id === selected ? 0 : -1}
          onFocus={() => onSelect(node.id)}
        >
          {guides(nodes, i, top).map((kind) => (
            <span class={`guide ${kind}`} />
          ))}
          <NodeLine node={node} isDeep={top > 0 || node.depth > MAX_INDENT} />
        </li>
      ))}
    </ul>
  );
}

function NodeLine({ node, isDeep }: { node: CascadeNode; isDeep: boolean }): VNode {
  const { origin, anchor, outcome, depth, error, omitted } = node;
  // The fields of a new row are left to the panel.
  const writes = node.writes.filter(({ event, field }) => event !== "row_insert" || field === undefined);
  const hasMore = writes.length > WRITES_SHOWN || omitted > 0;
  return (
    <div class={`entry ${origin} ${outcome}`}>
      <span class="heading">
        <Origin node={node} />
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
        {node.duration > 0 && <span class="soft">{duration(node.duration)}</span>}
      </span>
      {error && <span class="thrown">{error.split("\n")[0]}</span>}
      {writes.slice(0, WRITES_SHOWN).map((write) => (
        <WriteText write={write} isPlain />
      ))}
      {hasMore && <span class="soft">and more</span>}
    </div>
  );
}

/** For each level of indentation, the piece of the tree's lines that passes this node. */
function guides(nodes: readonly CascadeNode[], at: number, top: number): string[] {
  const levelOf = ({ depth }: CascadeNode): number => Math.min(depth - top, MAX_INDENT);
  const own = levelOf(nodes[at]);
  return Array.from({ length: own }, (_, i) => {
    const next = nodes.find((node, position) => position > at && levelOf(node) <= i + 1);
    return `${i + 1 === own ? "branch" : ""} ${next && levelOf(next) === i + 1 ? "through" : ""}`;
  });
}

function destination(nodes: readonly CascadeNode[], from: number, key: string): number | undefined {
  const { depth } = nodes[from];
  const keys: Record<string, number> = {
    ArrowDown: from + 1,
    ArrowUp: from - 1,
    ArrowRight: nodes[from + 1]?.depth > depth ? from + 1 : from,
    ArrowLeft: nodes.findLastIndex((node, position) => position < from && node.depth < depth),
    Home: 0,
    End: nodes.length - 1,
  };
  return keys[key];
}
