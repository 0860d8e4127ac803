// What a word is, for `matches` and for a text index alike.

/** One word of a search, folded. */
export interface SearchWord {
  readonly text: string;
  readonly isPrefix: boolean;
}

export type Search = readonly SearchWord[];

/** No word runs across these. */
const SPACES = /[ \t-\r\u3000-\u3002]+/;
/** Most pieces are one plain word between punctuation, which is many times quicker to see than to ask the segmenter. */
const PLAIN_WORD = /^[!-/:-?[-^`{-~]*([A-Za-z0-9]*)[!-/:-?[-^`{-~]*$/;
const LONGEST_PLAIN_WORD = 64;
/** In Node 20, segmenting takes time by the square of a text's length. */
const WINDOW = 512;
/** Those of Latin, Greek, Cyrillic, Hebrew and Arabic. In other scripts a mark is a vowel, or makes another letter. */
const ACCENTS = /[\u0300-\u036f\u0591-\u05bd\u05c1\u05c2\u064b-\u0655]|\p{Default_Ignorable_Code_Point}/gu;
/** Unicode does not take these apart. The final sigma would keep a prefix from matching. */
const VARIANTS: Readonly<Record<string, string>> = { ø: "o", ł: "l", đ: "d", ħ: "h", ς: "σ", "\u2019": "'" };
const VARIANT = new RegExp(`[${Object.keys(VARIANTS).join("")}]`, "g");

let segmenter: Intl.Segmenter | undefined;

/** The words of a text, as `Intl.Segmenter` finds them, without case and accents. */
export function wordsOf(text: string): string[] {
  const words: string[] = [];
  for (const piece of text.split(SPACES)) {
    const plain = piece.length <= LONGEST_PLAIN_WORD ? PLAIN_WORD.exec(piece) : null;
    if (plain === null) addSegments(piece, words);
    else if (plain[1] !== "") words.push(plain[1].toLowerCase());
  }
  return words;
}

function addSegments(text: string, words: string[]): void {
  // A fixed locale, so that every process finds the same words.
  segmenter ??= new Intl.Segmenter("en", { granularity: "word" });
  for (let start = 0, width = WINDOW; start < text.length;) {
    let segments = [...segmenter.segment(text.slice(start, start + width))];
    // The last ones may come out otherwise once the text goes on.
    if (start + width < text.length) segments = segments.slice(0, -8);
    width = segments.length === 0 ? width * 2 : WINDOW;
    for (const { segment, isWordLike } of segments) {
      start += segment.length;
      if (isWordLike) words.push(fold(segment));
    }
  }
}

function fold(word: string): string {
  // The way through upper case turns ß into ss.
  const plain = word.normalize("NFKD").replace(ACCENTS, "").toLowerCase().toUpperCase().toLowerCase();
  return plain.replace(VARIANT, (letter) => VARIANTS[letter]).normalize("NFC");
}

/** Only a `*` right after a word has a meaning, so any text is a valid search. */
export function parseSearch(text: string): Search {
  const search = new Map<string, SearchWord>();
  text.split("*").forEach((piece, i, pieces) => {
    const endsInPrefix = i < pieces.length - 1 && /[\p{L}\p{N}\p{M}_]$/u.test(piece);
    wordsOf(piece).forEach((word, j, words) => {
      const isPrefix = endsInPrefix && j === words.length - 1;
      search.set(isPrefix ? `${word}*` : word, { text: word, isPrefix });
    });
  });
  return [...search.values()];
}

/** A search without words matches nothing. */
export function isMatch(search: Search, text: string): boolean {
  const words = wordsOf(text);
  const isThere = ({ text, isPrefix }: SearchWord): boolean =>
    isPrefix ? words.some((word) => word.startsWith(text)) : words.includes(text);
  return search.length > 0 && search.every(isThere);
}
