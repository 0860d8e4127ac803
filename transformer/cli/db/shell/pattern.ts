import { InputError } from "../../common/errors.js";

/** Signs that make a pattern a regular expression, as they mean nothing among wildcards. */
const REGEX_SIGNS = /[\\^$|+()[\]{}]/;

/**
 * The rows whose first cell matches a pattern, in any letter case. The pattern is part of a name, or a whole
 * name with `*` and `?`. If that matches nothing, it is read as a regular expression.
 */
export function matchingRows(given: string, rows: readonly string[][]): string[][] {
  const pattern = given.replace(/^(["'/])(.*)\1$/, "$2");
  const select = (test: RegExp): string[][] =>
    rows.filter(([name]) => spellings(name).some((each) => test.test(each)));
  const found = select(fromWildcards(pattern));
  return found.length > 0 ? found : select(fromRegex(pattern));
}

/** `ward.doctor.name` is also known as `doctor.name` and as `name`. */
function spellings(name: string): string[] {
  return name.split(".").map((_, i, parts) => parts.slice(i).join("."));
}

function fromWildcards(pattern: string): RegExp {
  const source = pattern.replace(
    /\.\*|[^\p{L}\p{N}_]/gu,
    (sign) => ({ "*": ".*", ".*": ".*", "?": "." })[sign] ?? `\\u{${sign.codePointAt(0)!.toString(16)}}`,
  );
  return new RegExp(/[*?]/.test(pattern) ? `^${source}$` : source, "iu");
}

function fromRegex(pattern: string): RegExp {
  // Meant as a wildcard, `x*` must not find every name for having zero or more x in it.
  const isRegex = REGEX_SIGNS.test(pattern);
  try {
    return new RegExp(isRegex ? pattern : `^${pattern}$`, /\\p\{/i.test(pattern) ? "iu" : "i");
  } catch (error) {
    if (!isRegex) return fromWildcards(pattern);
    const cause = (error as Error).message.split(": ").at(-1);
    throw new InputError(`${pattern} is not a regular expression: ${cause}.`);
  }
}
