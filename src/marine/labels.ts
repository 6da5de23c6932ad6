// Source point labels. Places are distances along the line from the first kept record's source.
import { dropFloatNoise } from '../numbers';
import { nearest } from './profile';

const BLANK = 32;
const LETTER_A = 65;
export const LETTERS = 26;

export class Labels {
  /** From one label to the next. */
  readonly spacing: number;

  constructor(
    readonly first: number,
    readonly increment: number,
    readonly recordsPerLabel: number,
    readonly sourceInterval: number,
  ) {
    this.spacing = dropFloatNoise(recordsPerLabel * sourceInterval);
  }

  /** The label at or behind a source, its letter as a character code, and the two as a number with a fraction. */
  ofSource(place: number): { label: number; letter: number; sourcePoint: number } {
    const moveups = nearest(place / this.sourceInterval);
    const labels = Math.floor(moveups / this.recordsPerLabel);
    const past = moveups - labels * this.recordsPerLabel;
    return {
      label: this.first + this.increment * labels,
      letter: past === 0 ? BLANK : LETTER_A + ((past - 1) % LETTERS),
      sourcePoint: this.first + (this.increment * moveups) / this.recordsPerLabel,
    };
  }

  /** The source point, with its fraction, that lies `ahead` of another. */
  advanced(sourcePoint: number, ahead: number): number {
    return sourcePoint + (this.increment * ahead) / this.spacing;
  }

  /** Undefined for a number that the labels step over. */
  placeOf(label: number): number | undefined {
    const steps = (label - this.first) / this.increment;
    return Number.isInteger(steps) ? dropFloatNoise(steps * this.spacing) : undefined;
  }
}
