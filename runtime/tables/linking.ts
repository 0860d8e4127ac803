// Linking as the application asks for it: each function checks first, so one that throws changes nothing.

import { RulewrightError } from "../common/errors.js";
import { keysText } from "../util/link-text.js";
import { NONE, type Slot } from "./arrays.js";
import type { Link } from "./relationship.js";

/** Throws unless the application may change this link now. */
export function startLinking(link: Link): void {
  link.table.tableSet.startWrite(link.table, link.name);
  if (!link.relationship.valueLinked) return;
  const { parent, child } = link.relationship.definition;
  throw new RulewrightError(
    "invalid_argument",
    `${link.label} is value-linked: it follows ${keysText(child, parent, `${child.table}.`, `${parent.table}.`)}. Write the field instead.`,
  );
}

export function connect(link: Link, slot: Slot, other: Slot): void {
  if (link.pairs) return link.pairs.connect(slot, other);
  const [parent, child] = link.isParent ? [slot, other] : [other, slot];
  if (link.relationship.parents[child] === parent) return;
  checkParentHasRoom(link, parent);
  checkChildIsFree(link, child);
  link.relationship.move(child, parent);
}

export function disconnect(link: Link, slot: Slot, other: Slot): void {
  if (link.pairs) return link.pairs.disconnect(slot, other);
  const { relationship } = link;
  const [parent, child] = link.isParent ? [slot, other] : [other, slot];
  const actual = relationship.parents[child];
  if (actual === parent || actual === NONE) return relationship.move(child, NONE);
  const parentId = relationship.parentEnd.table.idAt(parent);
  throw new RulewrightError(
    "invalid_child_reference",
    `${describeChild(link, child)}, not to row ${parentId}. Disconnect it from its own parent.`,
  );
}

/** Points a to-one link at `other`. The row gives up its own partner, but takes no third row's. */
export function assign(link: Link, slot: Slot, other: Slot): void {
  if (link.first(slot) === other) return;
  if (other === NONE) return link.clear(slot);
  if (!link.isParent) {
    checkParentHasRoom(link, other);
    return link.relationship.move(slot, other);
  }
  checkChildIsFree(link, other);
  link.clear(slot);
  link.relationship.move(other, slot);
}

function checkParentHasRoom(link: Link, parent: Slot): void {
  const { parentEnd } = link.relationship;
  if (parentEnd.many || parentEnd.first(parent) === NONE) return;
  const { table, target } = parentEnd;
  throw new RulewrightError(
    "single_cardinality_violation",
    `${link.label} is one-to-one, and ${table.name} row ${table.idAt(parent)} is already linked to ${target.name} row ${target.idAt(parentEnd.first(parent))}. Disconnect those two first${parentEnd.name ? `, or assign ${parentEnd.label} to replace the partner` : ""}.`,
  );
}

function checkChildIsFree(link: Link, child: Slot): void {
  if (link.relationship.parents[child] === NONE) return;
  throw new RulewrightError(
    "child_already_referenced",
    `${describeChild(link, child)}. Disconnect it first, or assign its link to move it.`,
  );
}

function describeChild({ relationship, label }: Link, child: Slot): string {
  const { table, target } = relationship.childEnd;
  const parentId = target.idAt(relationship.parents[child]);
  return `${table.name} row ${table.idAt(child)} is linked by ${label} to ${target.name} row ${parentId}`;
}
