import type { Changes } from "../tables/changes.js";

/**
 * What happens between the end of a transaction's own work and its commit, in this order. A phase may write, and
 * rolls the transaction back by throwing. Ordinary rules then see the net change of it all.
 */
const ORDER = ["before_commit rules", "formulas", "constraints", "checks", "conditions"] as const;

export type PhaseName = (typeof ORDER)[number];

/** From this phase on no field or link is written any more, so the net changes are known. */
const FIRST_WITH_CHANGES = ORDER.indexOf("constraints");

export interface Phase {
  /** Does its work for the transaction whose undo log starts at `start`. */
  run(start: number): void;
  /** Forgets whatever it has gathered for earlier transactions. */
  reset?(): void;
}

/** The phases that one database uses. Most use none. */
export class CommitPhases {
  isEmpty = true;
  private readonly phases = new Map<PhaseName, Phase>();
  private writing: Phase[] = [];
  private reading: Phase[] = [];

  constructor(private readonly changes: Changes) {}

  set(name: PhaseName, phase: Phase): void {
    this.phases.set(name, phase);
    const inOrder = (names: readonly PhaseName[]): Phase[] =>
      names.flatMap((each) => this.phases.get(each) ?? []);
    this.writing = inOrder(ORDER.slice(0, FIRST_WITH_CHANGES));
    this.reading = inOrder(ORDER.slice(FIRST_WITH_CHANGES));
    this.isEmpty = false;
  }

  run(start: number): void {
    const { writing, reading } = this;
    for (let i = 0; i < writing.length; i++) writing[i].run(start);
    if (reading.length > 0) this.changes.collect(start);
    for (let i = 0; i < reading.length; i++) reading[i].run(start);
  }

  /** For a store that runs several transactions on one undo log: call it before each. */
  reset(): void {
    for (const phase of this.phases.values()) phase.reset?.();
  }
}
