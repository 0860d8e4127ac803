import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { Why } from "../../api/protocol.js";
import { useAnswer, useLive } from "../common/live.js";
import { SourceCode } from "../parts/source.js";
import { RuleLink, ValueText, WriteText } from "../parts/values.js";
import { go, href, type Route } from "../common/route.js";
import { counted } from "../../../util/text.js";

interface Props {
  readonly table: string;
  readonly row: number;
  readonly field: string;
  /** The page without this panel. */
  readonly closed: Route;
}

export function WhyPanel({ table, row, field, closed }: Props): VNode {
  const { data, error, isStale } = useAnswer("why", { table, row, field });
  useEffect(() => {
    const onKeyDown = ({ key }: KeyboardEvent): void => void (key === "Escape" && go(closed));
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, [href(closed)]);

  return (
    <aside class="card panel why" aria-label="Why" aria-busy={isStale}>
      <header>
        <h2>Why?</h2>
        <span class="soft grow mono">
          {table} #{row} {field}
        </span>
        <a class="button" href={href(closed)} aria-label="Close">
          ×
        </a>
      </header>
      {error && <p class="notice">{error}</p>}
      {data && (
        <div class="body padded">
          <p class="current">
            <ValueText value={data.value} />
          </p>
          <ol class="causes">
            {data.causes.map((cause, i) => (
              <>
                {i === data.causes.length - 1 && data.omitted > 0 && (
                  <li class="soft">{counted(data.omitted, "earlier cause")}</li>
                )}
                <CauseItem cause={cause} isLatest={i === 0} />
              </>
            ))}
          </ol>
          {data.entry !== undefined && (
            <a class="button" href={href({ view: "cascades", entry: data.entry })}>
              Show the cascade
            </a>
          )}
        </div>
      )}
    </aside>
  );
}

function CauseItem({ cause, isLatest }: { cause: Why["causes"][number]; isLatest: boolean }): VNode {
  const { rule, field, truncated } = cause;
  const { program } = useLive();
  const wrote = rule !== undefined && program.rules[rule]?.trigger === "derive" ? "computed" : "wrote";
  const verb = field === undefined ? (cause.row.isRemoved ? "inserted or removed" : "inserted") : wrote;
  return (
    <li class={truncated ? "lost" : rule === undefined ? "application" : "rule"}>
      {truncated ? (
        <p>The trace does not reach back to {isLatest ? "this write" : "the change that fired it"}.</p>
      ) : rule === undefined ? (
        <p>
          {isLatest ? "The" : "because the"} <b>application</b> {verb}
        </p>
      ) : (
        <p>
          {!isLatest && "because "}
          <RuleLink rule={rule} /> {verb}
        </p>
      )}
      <WriteText write={cause} />
      {isLatest && rule !== undefined && <SourceCode rule={rule} />}
    </li>
  );
}
