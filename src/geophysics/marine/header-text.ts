// The line header's text words.

// prettier-ignore
const RESPELLED: Readonly<Record<string, string>> = {
  ß: 'ss', æ: 'ae', Æ: 'AE', œ: 'oe', Œ: 'OE', ø: 'o', Ø: 'O', ł: 'l', Ł: 'L', đ: 'd', Đ: 'D', ð: 'd', þ: 'th', Þ: 'Th',
  '°': 'deg', '‘': "'", '’': "'", '“': '"', '”': '"', '–': '-', '—': '-', '−': '-',
};

/** Accents are dropped, and what has no ASCII spelling becomes `?`. */
export function plainAscii(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, (char) => RESPELLED[char] ?? '?');
}

/** mm/dd/yy from that form, with any year or one-digit parts, or from an ISO date; `real` if the calendar has it. */
export function headerDate(typed: string): { text: string; real: boolean; iso: boolean } | undefined {
  const iso = /^(\d{4})-(\d\d?)-(\d\d?)(?:T[\d:.,+Z-]+)?$/.exec(typed);
  const american = /^(\d\d?)\/(\d\d?)\/(\d\d|\d{4})$/.exec(typed);
  const parts = iso ? [iso[2], iso[3], iso[1]] : american?.slice(1);
  if (!parts) return undefined;
  const [month, day, year] = parts.map(Number);
  const date = new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, day));
  return {
    text: parts.map((part) => part.padStart(2, '0').slice(-2)).join('/'),
    real: date.getUTCMonth() === month - 1 && date.getUTCDate() === day,
    iso: iso !== null,
  };
}

/** As many decimals as four characters hold; undefined if not even the whole part fits. */
export function fourCharacters(value: number): string | undefined {
  const rounded = (scale: number): string => String(Math.floor(value * scale + 0.5 + 1e-8) / scale);
  return [100, 10, 1].map(rounded).find((text) => text.length <= 4);
}
