import ts from "#typescript";
import type { Name, Prefix, Range } from "../../syntax/tree.js";
import type { FileDraft } from "../names/draft.js";
import { accessOf } from "../names/nodes.js";

/** One of the names in `shop.shelves->S:shelf.height`. */
export interface Part {
  readonly name: Name;
  readonly prefix: Prefix | undefined;
  /** The chain up to and including this name. */
  readonly node: ts.Expression;
}

/** A name and all that is joined to it by `.`, `?.` and `->`. */
export function readChain(root: ts.Identifier, file: FileDraft): Part[] {
  const part = (node: ts.Expression, identifier: ts.MemberName): Part => {
    const name = file.nameOf(identifier);
    return { name, prefix: file.prefixOf(name), node };
  };
  const parts = [part(root, root)];
  for (let access = accessOf(root); access; access = accessOf(access)) {
    if (ts.isPrivateIdentifier(access.name)) break;
    parts.push(part(access, access.name));
  }
  return parts;
}

/** The text of a chain from its prefix through the part at `last`. */
export function rangeOfChain(parts: readonly Part[], last = parts.length - 1): Range {
  return { start: parts[0].prefix?.start ?? parts[0].name.start, end: parts[last].name.end };
}
