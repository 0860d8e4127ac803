/** A name that code generation may have made: `$rw.`, `$sum`, `shelf$2`. See `names.ts`. */
const GENERATED =
  /(?<![\p{ID_Continue}$])(?:\$(?:rw|db\d*)\$*\.|\$(?:value|element|sum|min|max|count|collect|min_by|max_by|now)\b\$*|[\p{ID_Start}_]\p{ID_Continue}*\$\d+\$*)/gu;

export function isGeneratedName(name: string, source: string): boolean {
  return /^\$|\$\d+\$*$/.test(name) && !source.includes(name);
}

/** Makes one of TypeScript's messages about a translation speak in the names of its source. */
export function withSourceNames(message: string, source: string): string {
  const text = source.includes("afterCommit") ? message : message.replaceAll("afterCommit", "after_commit");
  return text.replace(GENERATED, (name) => {
    if (source.includes(name)) return name;
    if (name.endsWith(".")) return "";
    return name.startsWith("$") ? name.replaceAll("$", "") : name.slice(0, name.indexOf("$"));
  });
}
