// Whether two files speak of one wellbore, which each may spell in its own way.

const wordsOf = (name: string): string[] => name.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];

/** The same for `Hugin Fm. Top` and `hugin_fm_top`, and for `F-11 T2` and `F11T2`, but not for `1-12` and `11-2`. */
export const nameKey = (name: string): string => wordsOf(name).join(' ') || name;

/** The words that a file's name has besides its well's. */
const FILE_WORDS = /\b(check ?shots?|cs|vsp|tdr?|tz|path|dev(iation)?|survey|trajectory|tops|log)\b/g;

/** A file's name without its folder, its extension and the words for what it holds. */
export function wellInFileName(path: string): string {
  const stem = path.replace(/^.*[\\/]/, '').replace(/\.\w*$/, '');
  const bare = stem
    .replaceAll('_', ' ')
    .replace(new RegExp(FILE_WORDS, 'gi'), '')
    .replace(/^[-. ]+|[-. ]+$/g, '');
  return bare || stem;
}

/** `F-12` is short for `NO 15/9-F-12`; a lone number or letter is short for nothing. */
const endsWith = (long: string, short: string): boolean => short.includes(' ') && long.endsWith(` ${short}`);

/**
 * The only one of the names that is this well's. A `loose` name is a file's, which may start with its field's, so its
 * first word need not match.
 */
export function matchingName(name: string, names: readonly string[], loose: boolean = false): string | undefined {
  const key = nameKey(name);
  const tests = [
    (other: string): boolean => other === key,
    (other: string): boolean => endsWith(other, key) || endsWith(key, other),
    (other: string): boolean => loose && endsWith(` ${other}`, key.replace(/^\p{L}{3,} /u, '')),
  ];
  const found = tests.map((test) => names.filter((other) => test(nameKey(other)))).find(({ length }) => length > 0);
  return found?.length === 1 ? found[0] : undefined;
}
