import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { CascadesQuery, CascadeNode } from "../../api/protocol.js";
import { count, timeOfDay } from "../common/format.js";
import { useAnswer } from "../common/live.js";
import { RuleLink, WriteText } from "../parts/values.js";
import { href, type Route } from "../common/route.js";
import { counted } from "../../../util/text.js";

interface Props {
  readonly query: CascadesQuery;
  /** Where a cascade opens. */
  readonly route: Route;
  readonly selected?: number;
}

export function CascadeList({ query, route, selected }: Props): VNode {
  // The list stops updating while it has the pointer or the focus, or its entries would move under the user.
  const [isPointed, setPointed] = useState(false);
  const isHeld = isPointed || document.querySelector(".cascade-list :focus-visible") !== null;
  const { data, error } = useAnswer("cascades", query, !isHeld);
  return (
    <nav
      class="cascade-list"
      aria-label="Cascades"
      onPointerMove={() => setPointed(true)}
      onPointerLeave={() => setPointed(false)}
    >
      {!data && error && <p class="notice">{error}</p>}
      {data?.cascades.length === 0 && <p class="empty">The trace has no such cascade.</p>}
      {query.before !== undefined && (
        <a class="more" href={href({ ...route, before: undefined })}>
          Newest
        </a>
      )}
      {data?.cascades.map(({ root, firings, failures }) => (
        <a
          key={root.id}
          href={href({ ...route, entry: root.id })}
          aria-current={root.id === selected ? "true" : undefined}
        >
          <span class="heading">
            <Origin node={root} />
            <time class="soft grow">{root.time && timeOfDay(root.time)}</time>
            {failures > 0 && <span class="badge failed">{count(failures)} failed</span>}
            <span class="badge">{counted(firings, "firing")}</span>
          </span>
          {root.writes[0] && <WriteText write={root.writes[0]} isPlain />}
        </a>
      ))}
      {data?.hasOlder && (
        <a class="more" href={href({ ...route, before: data.cascades.at(-1)!.root.id })}>
          Older
        </a>
      )}
    </nav>
  );
}

const ORIGINS = { application: "Application", clock: "Clock", lost: "No longer in the trace" };

export function Origin({ node }: { node: CascadeNode }): VNode {
  return node.origin === "rule" ? <RuleLink rule={node.rule!} isPlain /> : <b>{ORIGINS[node.origin]}</b>;
}
