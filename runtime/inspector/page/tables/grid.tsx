import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Rows, Value } from "../../api/protocol.js";
import { ValueText } from "../parts/values.js";
import { go, href, type Route } from "../common/route.js";

const MOVES: Readonly<Record<string, readonly [down: number, right: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-10, 0],
  PageDown: [10, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

const within = (position: number, length: number): number => Math.max(0, Math.min(position, length - 1));

/** One tab stop, within which the arrow keys move. */
export function Grid({ page, route }: { page: Rows; route: Route }): VNode {
  const { table, columns, rows } = page;
  const [stop, setStop] = useState([0, 0]);
  const [stopRow, stopColumn] = [within(stop[0], rows.length), within(stop[1], columns.length)];

  const cell = (id: number, value: Value, y: number, x: number): VNode => {
    const field = columns[x].name;
    const target = targetOf(value, { view: "tables", table, row: id, link: field });
    const askWhy = (): void => go({ ...route, why: id, field });
    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.altKey || event.metaKey) return;
      const move = MOVES[event.key];
      const body = (event.currentTarget as HTMLElement).closest("tbody")!;
      if (move)
        body.rows[within(y + move[0], rows.length)].cells[1 + within(x + move[1], columns.length)].focus();
      else if (event.key === "Enter" && target) go(target);
      else if (["Enter", " ", "?"].includes(event.key)) askWhy();
      else return;
      event.preventDefault();
    };
    const text = <ValueText value={value} isPlain />;
    return (
      <td
        role="gridcell"
        class={isNumeric(columns[x].type) ? "numeric" : undefined}
        tabIndex={y === stopRow && x === stopColumn ? 0 : -1}
        aria-selected={route.why === id && route.field === field}
        onFocus={() => setStop([y, x])}
        onKeyDown={onKeyDown}
        onClick={({ target }) => (target as Element).closest("a") ?? askWhy()}
      >
        {target ? (
          <a href={href(target)} tabIndex={-1}>
            {text}
          </a>
        ) : (
          text
        )}
      </td>
    );
  };

  return (
    <table class="grid" role="grid" aria-label={`Rows of ${table}`} aria-readonly>
      <thead>
        <tr>
          <th>rowId</th>
          {columns.map(({ name, type }) => (
            <th class={isNumeric(type) ? "numeric" : undefined}>
              {name} <small>{type}</small>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ id, values }, y) => (
          <tr key={id}>
            <th scope="row">#{id}</th>
            {values.map((value, x) => cell(id, value, y, x))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function targetOf(value: Value, children: Route): Route | undefined {
  if (value.kind === "row") return { view: "tables", table: value.table, row: value.id };
  return value.kind === "rows" && value.size > 0 ? children : undefined;
}

function isNumeric(type: string): boolean {
  return /^(u?int\d+|float|double)( |$)/.test(type);
}
