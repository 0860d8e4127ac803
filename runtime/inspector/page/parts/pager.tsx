import type { VNode } from "preact";
import { count } from "../common/format.js";

interface Props {
  readonly offset: number;
  readonly total: number;
  readonly size: number;
  readonly onMove: (offset: number) => void;
}

export function Pager({ offset, total, size, onMove }: Props): VNode | null {
  if (total <= size) return null;
  const [page, pages] = [Math.floor(offset / size) + 1, Math.ceil(total / size)];
  const move = (to: number): void => onMove((Math.min(Math.max(Math.trunc(to) || 1, 1), pages) - 1) * size);
  // A disabled button would drop the keyboard's focus on reaching an end.
  const button = (label: string, sign: string, to: number): VNode => (
    <button
      aria-label={label}
      title={label}
      aria-disabled={to === page || to < 1 || to > pages}
      onClick={() => move(to)}
    >
      {sign}
    </button>
  );
  return (
    <nav class="pager" aria-label="Pages">
      <span class="soft">
        {count(offset + 1)}–{count(Math.min(offset + size, total))} of {count(total)}
      </span>
      {button("First page", "«", 1)}
      {button("Previous page", "‹", page - 1)}
      <input
        key={page}
        aria-label={`Page, of ${pages}`}
        inputMode="numeric"
        defaultValue={page}
        onChange={({ currentTarget }) => move(Number(currentTarget.value))}
      />
      {button("Next page", "›", page + 1)}
      {button("Last page", "»", pages)}
    </nav>
  );
}
