import type { VNode } from "preact";
import { MAX_MATCHES, ROWS_PER_PAGE } from "../../api/protocol.js";
import { count } from "../common/format.js";
import { useAnswer, useLive } from "../common/live.js";
import { Pager } from "../parts/pager.js";
import { go, href, type Route } from "../common/route.js";
import { counted } from "../../../util/text.js";
import { Grid } from "./grid.js";
import { WhyPanel } from "./why.js";

export function TablesView({ route }: { route: Route }): VNode {
  const { program, status } = useLive();
  const table = route.table ?? program.tables[0]?.name;
  if (table === undefined) return <p class="empty">The schema has no tables.</p>;
  return (
    <>
      <nav class="card side" aria-label="Tables">
        {program.tables.map(({ name }, i) => (
          <a href={href({ view: "tables", table: name })} aria-current={name === table ? "true" : undefined}>
            <span>{name}</span> <span class="soft">{count(status.sizes[i])}</span>
          </a>
        ))}
      </nav>
      <Browser route={{ ...route, table }} />
    </>
  );
}

function Browser({ route }: { route: Route & { table: string } }): VNode {
  const { view, table, row, link, search, offset, why, field } = route;
  // A search reads the whole table, so it is not repeated after each poll.
  const { data, error, isStale } = useAnswer("rows", { table, row, link, search, offset }, !search);
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const text = new FormData(event.target as HTMLFormElement).get("search") as string;
    go({ view, table, search: text.trim() || undefined });
  };
  return (
    <>
      <section class="card wide" aria-busy={isStale}>
        <header>
          <h2>
            {row === undefined && !search ? table : <a href={href({ view, table })}>{table}</a>}
            {row !== undefined && (
              <> / {link ? <a href={href({ view, table, row })}>#{row}</a> : `#${row}`}</>
            )}
            {link && ` / ${link}`}
          </h2>
          <span class="soft grow">
            {isStale && search ? "Searching…" : data && !error && summary(data.total, search)}
          </span>
          <form role="search" onSubmit={submit}>
            <input
              key={`${table} ${search}`}
              type="search"
              name="search"
              aria-label={`Search ${table}`}
              placeholder="Search: text, field=value, #id"
              defaultValue={search}
            />
          </form>
        </header>
        {error && <p class="notice">{error}</p>}
        <div class="body">
          {data && <Grid page={data} route={route} />}
          {data?.total === 0 && <p class="empty">No rows{search && " match"}.</p>}
        </div>
        <footer>
          <span class="soft grow">
            Click a cell, or press <kbd>?</kbd> on it, to ask why it has its value.
          </span>
          {data && (
            <Pager
              {...data}
              size={ROWS_PER_PAGE}
              onMove={(to) => go({ view, table, row, link, search, offset: to })}
            />
          )}
        </footer>
      </section>
      {data && !isStale && why !== undefined && field !== undefined && (
        <WhyPanel
          table={data.table}
          row={why}
          field={field}
          closed={{ ...route, why: undefined, field: undefined }}
        />
      )}
    </>
  );
}

function summary(total: number, search: string | undefined): string {
  if (!search) return counted(total, "row");
  return total === MAX_MATCHES ? `the first ${count(total)} rows found` : `${counted(total, "row")} found`;
}
