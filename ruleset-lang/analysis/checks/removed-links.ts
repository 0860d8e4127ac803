// A removed row keeps a copy of its to-one links, but its to-many links are empty.

import { emptyLinkOfRemovedRow } from "../../diagnostics/ruleset/row-warnings.js";
import { isLink } from "../model/result.js";
import type { CheckedRule } from "./checked-rule.js";
import { lineageOf } from "./rows.js";

export function checkRemovedLinks(rule: CheckedRule): void {
  if (rule.draft.event !== "on_delete") return;
  const reported = new Set<unknown>();
  for (const path of rule.paths.toSorted((a, b) => a.start - b.start)) {
    const first = lineageOf(path.row).find(({ step }) => step?.from === rule.anchor);
    const link = first ? first.step!.link : path.row === rule.anchor ? path.target : undefined;
    if (!link || !isLink(link) || !link.many || reported.has(first ?? path)) continue;
    reported.add(first ?? path);
    rule.report(emptyLinkOfRemovedRow, path, link);
  }
}
