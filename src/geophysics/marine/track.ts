// Where the boat was for each record, and which records are kept.
import { dropFloatNoise } from '../../core/numbers';
import { firstWhere } from './cable';
import type { Labels } from './indexes';
import type { Fix, ShotFacts } from './navigation';

/** One MOOV card. Cards are in rising order of record and do not overlap. */
export interface Move {
  firstRecord: number;
  lastRecord: number;
  sourceId?: number;
  moveup?: number;
  sourceDepth?: number;
}

/** Where a log or the navigation puts a record. */
export interface PlacedShot extends ShotFacts {
  point: number;
  place: number;
  fix?: Fix;
}

export interface Shot extends Partial<PlacedShot> {
  /** The record's position in the input, from 0. */
  index: number;
  /** The number that cards know it by. */
  record: number;
  /** Its number in the output, from 1. */
  number: number;
  /** Of the source, along the line. */
  place: number;
}

/** A source ID that put a record somewhere else than its moveup would have. */
export interface Jump {
  record: number;
  sourceId: number;
  /** Beyond the moveup. */
  length: number;
  moveup: number;
}

/** Successive input records that no card covers. */
export interface Drop {
  firstRecord: number;
  lastRecord: number;
  count: number;
  /** How many kept records come before them. */
  after: number;
}

export function moveFor<M extends Move>(moves: readonly M[], record: number): M | undefined {
  const move = moves.at(firstWhere(moves, ({ lastRecord }) => lastRecord >= record));
  return move && move.firstRecord <= record ? move : undefined;
}

export class Track {
  readonly jumps: Jump[] = [];
  readonly drops: Drop[] = [];
  /** For each card that was used, the first record that it was used for. */
  readonly reached = new Map<Move, number>();
  /** Only MOOV cards and logs need these lists; without them a shot follows from its position. */
  readonly #indexes: number[] = [];
  readonly #places: number[] = [];

  /** `records` holds each input record's number, and may be left out only if there are no `moves`. `placed` takes their place, and has a gap for each dropped record. */
  constructor(
    readonly labels: Labels,
    private readonly records?: ArrayLike<number>,
    private readonly moves?: readonly Move[],
    private readonly placed?: readonly (PlacedShot | undefined)[],
  ) {
    placed?.forEach((shot, index) => (shot ? this.#indexes.push(index) : this.#drop(records?.[index] ?? index + 1)));
    if (moves && records) for (let index = 0; index < records.length; index++) this.#advance(index, records[index]);
  }

  /** Every record is kept, at the normal moveup. */
  get steady(): boolean {
    return !this.moves && !this.placed;
  }

  /** A log or the navigation gives each record's place. */
  get logged(): boolean {
    return this.placed !== undefined;
  }

  /** How many of the input's records are kept. */
  keptOf(inputRecords: number): number {
    return this.steady ? inputRecords : this.#indexes.length;
  }

  /** The kept records, from 0. */
  shot(nth: number): Shot {
    const index = this.steady ? nth : this.#indexes[nth];
    const record = this.records?.[index] ?? index + 1;
    const placed = this.placed?.[index];
    if (placed) return { ...placed, index, record, number: nth + 1 };
    if (!this.moves) return { index, record, number: nth + 1, place: nth * this.labels.sourceInterval };
    const sourceDepth = moveFor(this.moves, record)?.sourceDepth;
    return { index, record, number: nth + 1, place: this.#places[nth], sourceDepth };
  }

  /** By position in the input; undefined for a dropped record. */
  shotAt(index: number): Shot | undefined {
    if (this.steady) return this.shot(index);
    const nth = firstWhere(this.#indexes, (kept) => kept >= index);
    return this.#indexes[nth] === index ? this.shot(nth) : undefined;
  }

  #advance(index: number, record: number): void {
    const move = moveFor(this.moves ?? [], record);
    if (!move) return this.#drop(record);
    const previous = this.#places.at(-1);
    const { sourceId, moveup = this.labels.sourceInterval } = move;
    let place = previous === undefined ? 0 : dropFloatNoise(previous + moveup);
    if (!this.reached.has(move)) {
      this.reached.set(move, record);
      const labelled = (sourceId === undefined ? undefined : this.labels.placeOf(sourceId)) ?? place;
      if (sourceId !== undefined && Math.abs(labelled - place) > 1e-6)
        this.jumps.push({ record, sourceId, length: Number((labelled - place).toFixed(6)), moveup });
      place = labelled;
    }
    this.#indexes.push(index);
    this.#places.push(place);
  }

  #drop(record: number): void {
    const last = this.drops.at(-1);
    const after = this.#indexes.length;
    if (last?.after === after) Object.assign(last, { lastRecord: record, count: last.count + 1 });
    else this.drops.push({ firstRecord: record, lastRecord: record, count: 1, after });
  }
}
