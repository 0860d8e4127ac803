/**
 * What happens between the end of a transaction's own work and its commit, in this order. A phase may write, and
 * rolls the transaction back by throwing. Ordinary rules then see the net change of it all.
 * Required links are tested before formulas run, since a formula may rely on them.
 */
const ORDER = [
  "before_commit rules",
  "required links",
  "formulas",
  "constraints",
  "checks",
  "conditions",
] as const;

export type PhaseName = (typeof ORDER)[number];

export interface Phase {
  /** Does its work for the transaction whose undo log starts at `start`. */
  run(start: number): void;
  /** Forgets whatever it has gathered for earlier transactions. */
  reset?(): void;
}

/** The phases that one database uses. Most use none. */
export class CommitPhases {
  isEmpty = true;
  private readonly byName = new Map<PhaseName, Phase>();
  private inOrder: Phase[] = [];

  set(name: PhaseName, phase: Phase): void {
    this.byName.set(name, phase);
    this.inOrder = ORDER.flatMap((each) => this.byName.get(each) ?? []);
    this.isEmpty = false;
  }

  run(start: number): void {
    const { inOrder } = this;
    for (let i = 0; i < inOrder.length; i++) inOrder[i].run(start);
  }

  /** For a store that runs several transactions on one undo log: call it before each. */
  reset(): void {
    for (const phase of this.inOrder) phase.reset?.();
  }
}
