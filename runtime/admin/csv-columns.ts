// Readers for the cells of one column, which remember what the other cells have shown.

import { show } from "../common/show.js";
import { type DateOrder, evidentOrder, parseDate, TimeZone } from "./csv-dates.js";
import type { CsvOptions } from "./csv-options.js";
import { AdminError } from "./errors.js";

/** A smaller number could be seconds, or a spreadsheet's count of days. */
const MILLISECONDS = /^-?\d{12,15}$/;
const CURRENCY =
  /^([-−+(]?)\s*((?:[A-Z]{1,2})?\p{Sc}|[A-Z]{3}(?=\s))\s*|\s*(\p{Sc}|(?<=\s)[A-Z]{3})(?=\)?$)/u;

export class TimeColumn {
  /** Whether a cell without a zone was taken to be in UTC, though the user did not say so. */
  hasAssumedUtc = false;
  private readonly zone: TimeZone | undefined;
  private evidence: Map<DateOrder, string> | undefined;

  /** @param forEachCell goes through the whole column */
  constructor(
    private readonly options: CsvOptions,
    private readonly forEachCell: (visit: (cell: string) => void) => void,
  ) {
    try {
      this.zone = options.timeZone === undefined ? undefined : new TimeZone(options.timeZone);
    } catch {
      throw new AdminError(
        `${show(options.timeZone)} is no time zone. Name one such as Europe/Berlin or UTC.`,
      );
    }
  }

  read(text: string): number {
    if (MILLISECONDS.test(text)) return Number(text);
    if (/^[+-]?[\d,]+(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(text)) {
      throw new Error(
        `${show(text)} is ambiguous: as a time, a number could count days, seconds or milliseconds. Format the column as dates, and save the file again.`,
      );
    }
    const written = parseDate(text, this.options, () => this.order());
    if (!written)
      throw new Error(`expected a date, such as 2026-01-31 or 2026-01-31 09:30, but found ${show(text)}.`);
    if (written.offset !== undefined) return written.local - written.offset * 60_000;
    this.hasAssumedUtc ||= !this.zone;
    return this.zone?.timeAt(written.local, text) ?? written.local;
  }

  private order(): DateOrder | undefined {
    if (!this.evidence) {
      const evidence = (this.evidence = new Map<DateOrder, string>());
      this.forEachCell((cell) => {
        const order = evidentOrder(cell);
        if (order && !evidence.has(order)) evidence.set(order, cell.trim());
      });
    }
    if (this.evidence.size < 2) return [...this.evidence.keys()].at(0);
    const [dayFirst, monthFirst] = [this.evidence.get("dmy"), this.evidence.get("mdy")].map(show);
    throw new Error(
      `this column has the day first in ${dayFirst}, and the month first in ${monthFirst}. Write all its dates in one way.`,
    );
  }
}

export class AmountColumn {
  private currency: string | undefined;

  /** The cell without its currency, and with a minus in front where an accountant has brackets or a minus behind. */
  plain(cell: string): string {
    const text = cell.trim().replace(CURRENCY, (_, sign = "", before?: string, after?: string) => {
      const currency = before ?? after!;
      if ((this.currency ??= currency) === currency) return sign;
      throw new Error(
        `${show(cell)} is in ${currency}, and an earlier row in ${this.currency}. A decimal holds no currency.`,
      );
    });
    return text.replace(/^\(\s*([\d.,].*?)\s*\)$|^(\d.*\d|\d)-$/, "-$1$2");
  }
}
