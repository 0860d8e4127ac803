// The ends of a relationship, as DDL and the tools spell them.

interface End {
  readonly key?: string;
  readonly keys?: readonly string[];
  readonly required?: boolean;
  readonly onDelete?: string;
}

/** The fields that one end of a value link matches. An end of any other relationship has none. */
export function keyFields({ key, keys }: End): readonly string[] {
  return keys ?? (key === undefined ? [] : [key]);
}

/** `a = x and b = y`, with a prefix for the fields of each end. */
export function keysText(left: End, right: End, leftPrefix = "", rightPrefix = ""): string {
  return keyFields(left)
    .map((name, i) => `${leftPrefix}${name} = ${rightPrefix}${keyFields(right)[i]}`)
    .join(" and ");
}

/** What follows a link's table in DDL. It starts with a space, unless it is empty. */
export function linkOptionsText({ required, onDelete }: End): string {
  return `${required ? " required" : ""}${onDelete ? ` on delete ${onDelete}` : ""}`;
}
