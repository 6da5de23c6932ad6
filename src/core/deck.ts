// Text input as numbered lines, and the contract of whatever parses it.
import { CardError, UspError, type CardFault } from './errors';

export interface Card {
  /** From 1. */
  line: number;
  /** With tabs expanded to every eighth column and trailing blanks removed. */
  text: string;
  /** As typed. */
  raw: string;
}

/** Columns count from 1 and include both ends, as the manuals give them. */
export interface Span {
  from: number;
  to: number;
}

/** A file of the wrong kind would otherwise give a fault for every line. */
const MAX_FAULTS = 200;

/** What a spreadsheet leaves in place of a number; it starts as a comment does, but is a fault. */
export const SPREADSHEET_ERROR = /^\s*"?#(N\/A|(DIV\/0|VALUE|REF|NUM|NULL|WERT|ZAHL)!|NAME\?|NV\b|#{3,}"?[,;\t]"?\d)/;

function expandTabs(raw: string): string {
  let text = '';
  for (const [index, part] of raw.split('\t').entries()) text += ' '.repeat(index && 8 - (text.length % 8)) + part;
  return text;
}

export function cardOf(line: number, raw: string): Card {
  return { line, raw, text: (raw.includes('\t') ? expandTabs(raw) : raw).trimEnd() };
}

/** The blanks of word processors, and form feeds, become plain ones. */
export const plainBlanks = (text: string): string => text.replace(/[\u00a0\u2007\u202f\f]/g, ' ');

export const isCard = ({ text }: Card): boolean =>
  !/^(\s*([#!*;]|\/\/|$)|[cC]( |$))/.test(text) || SPREADSHEET_ERROR.test(text);

/** The lines of a text input, and the faults found in them. */
export class Deck {
  /** Every line, blank ones and comments too. */
  readonly lines: Card[];
  readonly #faults: CardFault[] = [];

  constructor(
    readonly name: string,
    text: string,
  ) {
    const lines = plainBlanks(text).split(/\r\n?|\n/);
    if (lines[lines.length - 1] === '') lines.pop();
    this.lines = lines.map((raw, index) => cardOf(index + 1, raw));
  }

  /** The lines that are neither blank nor comments (`#`, `!`, `*`, `;`, `//`, or Fortran's `C` and a blank). */
  get cards(): Card[] {
    return this.lines.filter(isCard);
  }

  get faulty(): boolean {
    return this.#faults.length > 0;
  }

  /** Notes a fault and goes on. Without a span the whole card is marked. */
  fault(card: Card, message: string, span?: Span): void {
    const { from, to } = span ?? { from: card.text.search(/\S|$/) + 1, to: card.text.length };
    this.#faults.push({
      file: this.name,
      line: card.line,
      column: from,
      width: Math.max(1, to - from + 1),
      text: card.text,
      message,
    });
    if (this.#faults.length >= MAX_FAULTS) this.check();
  }

  /** A fault of the whole file. The faults of its cards come first, since they usually explain it. */
  fail(message: string, hint?: string): never {
    this.check();
    throw new UspError(message, { where: this.name, hint });
  }

  /** Throws all the faults noted so far. */
  check(): void {
    Deck.checkAll([this]);
  }

  static checkAll(decks: readonly Deck[]): void {
    const faults = decks.flatMap((deck) => deck.#faults.toSorted((a, b) => a.line - b.line || a.column - b.column));
    if (faults.length > 0) throw new CardError(faults);
  }
}

/** Reads one kind of text input. Faults go to the deck, so that a run can list them all. */
export interface CardParser<Result = unknown, Settings = unknown> {
  name: string;
  describe: string;
  /** Parsers of one family give the same kind of result, and are told apart by `detect`. */
  family: string;
  /** How sure it is that the deck is its own, from 0 to 1. */
  detect(deck: Deck): number;
  parse(deck: Deck, settings: Settings): Result;
}
