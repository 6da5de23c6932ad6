// What the pick formats share in placing functions: coordinates, names of lines, and CDPs that count through a survey.
import type { Deck } from '../../core/deck';
import { UspError } from '../../core/errors';
import type { Messages } from '../../core/host';
import { plural } from '../../core/numbers';
import {
  placeOf,
  type LinePosition,
  type PickFacts,
  type PickHeader,
  type Picks,
  type PickSettings,
  type VelocityFunction,
} from '../../core/picks';

/** Leaves x and y on every function or on none. Zeros throughout are what a package writes when it has none. */
export function settleCoordinates(name: string, { functions, unnumbered }: Picks, messages: Messages): void {
  if (unnumbered) return;
  const lacks = ({ x, y }: VelocityFunction): boolean => !Number.isFinite(x) || !Number.isFinite(y);
  const stated = functions.some((picked) => !lacks(picked) && (picked.x !== 0 || picked.y !== 0));
  const lacking = functions.filter(lacks);
  if (stated && lacking.length === 0) return;
  if (stated) {
    messages.warn(
      `${name}: x or y is missing or unreadable for ${plural(lacking.length, 'function')}, first the ${placeOf(lacking[0])}, so no coordinates are used`,
    );
  }
  for (const picked of functions) {
    if ('x' in picked) delete picked.x;
    if ('y' in picked) delete picked.y;
  }
}

/** The columns that place a function, in a table that is written. */
export function placeColumns({
  unnumbered,
  twoDimensional,
  located,
  degrees,
}: PickFacts & Pick<PickHeader, 'located'>): {
  names: string[];
  of(picked: VelocityFunction): (number | undefined)[];
} {
  const lines = unnumbered ? [] : twoDimensional ? ['cdp'] : ['inline', 'crossline'];
  return {
    names: [...lines, ...(located ? (degrees ? ['lon', 'lat'] : ['x', 'y']) : [])],
    of: ({ li, di, x, y }) => [...[li, di].slice(2 - lines.length), ...(located ? [x, y] : [])],
  };
}

const LISTED_LINES = 8;

/** Keeps apart the 2D lines of one file, and picks out the one that the user names. */
export class LineNames {
  readonly #numbers = new Map<string, number>();

  constructor(private readonly settings: PickSettings) {}

  /** The LI that stands for a line, or undefined if the line is not wanted. */
  numberOf(name: string): number | undefined {
    if (!this.#numbers.has(name)) this.#numbers.set(name, this.#numbers.size + 1);
    const { lineName } = this.settings;
    if (lineName === undefined) return this.#numbers.get(name);
    return name.toLowerCase() === lineName.toLowerCase() ? 1 : undefined;
  }

  /** Tells what became of the lines, and says whether one is left. */
  finish(deck: Deck): boolean {
    const { lineName } = this.settings;
    const names = [...this.#numbers.keys()];
    const list = (items: readonly string[]): string =>
      items.slice(0, LISTED_LINES).join(', ') + (items.length > LISTED_LINES ? ' and more' : '');
    if (lineName !== undefined && !names.some((name) => this.numberOf(name)))
      deck.fail(`it has no line "${lineName}"`, `Give @{lineName} one of ${list(names.map((name) => `"${name}"`))}.`);
    if (lineName !== undefined || names.length <= 1) return true;
    this.settings.warn(
      `${deck.name} holds ${names.length} lines, which are kept apart (${list(names.map((name, i) => `${name} as LI ${i + 1}`))}); @{lineName} chooses one`,
    );
    return false;
  }
}

/** In 3D a CDP number counts through the survey, in-line after in-line. */
export function splitCdps(deck: Deck, picks: Picks, perLine: number): void {
  for (const picked of picks.functions) {
    if (picked.di < 1) deck.fail(`CDP ${picked.di} lies on no in-line`, 'With @{cdpsPerLine}, CDPs count from 1.');
    picked.li = Math.floor((picked.di - 1) / perLine) + 1;
    picked.di = ((picked.di - 1) % perLine) + 1;
  }
  picks.twoDimensional = false;
}

/** The way back, for a format that places a function by one number. */
export class CdpNumbers {
  #line?: number;

  /** `what` names the format, in the plural. */
  constructor(
    private readonly what: string,
    private readonly header: PickHeader,
    private readonly messages: Messages,
  ) {}

  of({ li, di }: LinePosition): number {
    const { cdpsPerLine, name } = this.header;
    if (cdpsPerLine !== undefined) {
      if (li >= 1 && di >= 1 && di <= cdpsPerLine) return (li - 1) * cdpsPerLine + di;
      throw new UspError(`the ${placeOf({ li, di })} has no CDP number among ${cdpsPerLine} to a line`, {
        where: name,
        hint: 'Lines must count from 1, and @{cdpsPerLine} must reach the last cross-line.',
      });
    }
    this.#line ??= li;
    if (li === this.#line) return di;
    throw new UspError(`${this.what} hold one line, but there are functions on LI ${this.#line} and LI ${li}`, {
      where: name,
      hint: 'Write a table instead (@{to} table), or number the CDPs through the survey with @{cdpsPerLine}.',
    });
  }

  end(): void {
    if ((this.#line ?? 1) !== 1)
      this.messages.warn(`${this.what} have no place for the LI, which is ${this.#line}; the DI is written as the CDP`);
  }
}
