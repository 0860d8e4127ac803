import type { Wording } from "../../diagnostics/diagnostic.js";
import { ambiguousPartner, badPartner } from "../../diagnostics/schema/relationships.js";
import { didYouMean, listOf } from "../../diagnostics/schema/wording.js";
import type { Span } from "../../text/source.js";
import type { Name, Qualified } from "../syntax/tree.js";
import type { Catalog, Entry } from "./catalog.js";
import { type End, label, relate } from "./relationships.js";

/** A `references` column whose table has been found. */
export interface ReferenceEnd extends End {
  /** The partner it asks for, by `.LINK` or `using` or both. */
  readonly asks: readonly Qualified[];
  readonly targetSpan: Span;
}

/** Turns the `references` columns between two semicolons into relationships. `ends` are in the order written. */
export function relateReferences(catalog: Catalog, ends: readonly ReferenceEnd[]): void {
  const pairing = new Pairing(catalog, ends);
  const done = new Set<ReferenceEnd>();
  for (const end of ends) {
    if (done.has(end)) continue;
    const partner = pairing.partners.get(end);
    if (partner) {
      const { parent, child } = relate(catalog, end, partner);
      const [own, other] = partner.many && !end.many ? [child, parent] : [parent, child];
      for (const { name } of end.asks) if (name.text === other.name) catalog.refer(name, other);
      for (const { name } of partner.asks) if (name.text === own.name) catalog.refer(name, own);
      done.add(partner);
    } else {
      relate(catalog, end);
    }
  }
}

/** Decides which ends belong together: first those that say so, then those that have no other choice. */
class Pairing {
  readonly partners = new Map<ReferenceEnd, ReferenceEnd>();
  private readonly catalog: Catalog;
  private readonly between = new Map<Entry, Map<Entry, ReferenceEnd[]>>();
  /** The ends for which an error was reported. They get no partner, so their links stay one-way. */
  private readonly spoilt = new Set<ReferenceEnd>();

  constructor(catalog: Catalog, ends: readonly ReferenceEnd[]) {
    this.catalog = catalog;
    for (const end of ends) this.ends(end.from, end.to).push(end);
    for (const end of ends) for (const asked of end.asks) this.pairAsAsked(end, asked);
    for (const end of ends) if (end.keys) this.pairByKeys(end);
    for (const end of ends) this.pairByElimination(end);
  }

  private ends(from: Entry, to: Entry): ReferenceEnd[] {
    const targets = this.between.get(from) ?? new Map<Entry, ReferenceEnd[]>();
    const ends = targets.get(to) ?? [];
    this.between.set(from, targets.set(to, ends));
    return ends;
  }

  private opposites(end: ReferenceEnd): ReferenceEnd[] {
    return this.ends(end.to, end.from).filter((other) => other !== end);
  }

  private isFree = (end: ReferenceEnd): boolean => !this.partners.has(end) && !this.spoilt.has(end);

  private pair(a: ReferenceEnd, b: ReferenceEnd): void {
    this.partners.set(a, b).set(b, a);
  }

  private pairAsAsked(end: ReferenceEnd, { qualifier, name }: Qualified): void {
    const { table } = end.to;
    if (qualifier && qualifier.text !== table.name) {
      const message = `'${label(end)}' points at '${table.name}', so its partner cannot be in '${qualifier.text}'.`;
      return this.refuse(end, qualifier, { message, ...didYouMean(qualifier, [table.name]) });
    }
    if (qualifier) this.catalog.refer(qualifier, table);

    const other = this.opposites(end).find((opposite) => opposite.name.text === name.text);
    if (!other) return this.refuse(end, name, this.noSuchPartner(end, name));
    if (this.partners.get(end) === other) return;
    for (const taken of [other, end]) {
      const rival = this.partners.get(taken);
      if (!rival) continue;
      const message = `'${label(taken)}' is already the other side of '${label(rival)}'.`;
      const related = [{ span: rival.name.span, message: "That link is declared here." }];
      return this.refuse(end, name, { message, hint: "A link has one partner.", related });
    }
    this.pair(end, other);
  }

  private noSuchPartner(end: ReferenceEnd, name: Name): Wording {
    if (end.from === end.to && name.text === end.name.text) {
      return {
        message: `'${label(end)}' cannot be its own partner.`,
        hint: "Add a second link for the way back.",
      };
    }
    const names = this.opposites(end).map((opposite) => opposite.name.text);
    const [from, to] = [end.from.table, end.to.table];
    return {
      message: `The table '${to.name}' has no link '${name.text}' that points back at '${from.name}'.`,
      hint:
        names.length > 0 ? `Choose ${listOf(names, "or")}.` : "Declare it there, or name no partner here.",
      ...didYouMean(name, names),
      related: [{ span: to.span, message: "The table is declared here." }],
    };
  }

  private refuse(end: ReferenceEnd, name: Name, wording: Wording): void {
    this.spoilt.add(end);
    this.catalog.report(badPartner(name.span, wording));
  }

  /** Two ends that both spell out the same `where` are the same relationship. */
  private pairByKeys(end: ReferenceEnd): void {
    const spelling = ({ keys }: ReferenceEnd): string | undefined =>
      keys?.pairs
        .map((pair) => pair.map(({ qualifier, name }) => `${qualifier?.text}.${name.text}`).sort())
        .sort()
        .join();
    const same = this.opposites(end).filter(
      (other) => this.isFree(other) && spelling(other) === spelling(end),
    );
    if (this.isFree(end) && same.length === 1) this.pair(end, same[0]);
  }

  private pairByElimination(end: ReferenceEnd): void {
    if (!this.isFree(end)) return;
    const opposites = this.opposites(end).filter(this.isFree);
    if (opposites.length === 0) return;
    const rivals = this.opposites(opposites[0]).filter(this.isFree);
    if (opposites.length === 1 && rivals.length === 1) return this.pair(end, opposites[0]);

    // If a `using` between these tables was wrong, it has been reported, and explains the unpaired ends.
    const explained = [...this.ends(end.from, end.to), ...this.opposites(end)].some((e) =>
      this.spoilt.has(e),
    );
    for (const involved of [...opposites, ...rivals]) this.spoilt.add(involved);
    if (explained) return;
    if (opposites.length > 1) this.reportChoice(end, opposites);
    else this.reportChoice(opposites[0], rivals);
  }

  private reportChoice(end: ReferenceEnd, candidates: readonly ReferenceEnd[]): void {
    const choices = candidates.map(({ name }) => `using ${name.text}`);
    const span = { ...end.targetSpan, start: end.targetSpan.end };
    const related = candidates.map((other) => ({
      span: other.name.span,
      message: `It could be '${label(other)}'.`,
    }));
    const fixes = choices.map((choice) => ({ title: `Add '${choice}'`, span, text: ` ${choice}` }));
    this.catalog.report(ambiguousPartner(end.name.span, label(end), choices, related, fixes));
  }
}
