// One vertical line through a model, as beds whose velocity is linear in depth, and the samples that it gives.
import { fillSlope } from '../../kernels/slopes';
import { TWO_WAY_MS } from '../velocity/layers';
import { ON_BOUNDARY, type ModelGrid } from './model';

export const SAMPLINGS = ['point', 'mean'] as const;
export type SamplingRule = (typeof SAMPLINGS)[number];

export type DepthAxis = Pick<ModelGrid, 'startZ' | 'nz' | 'dz'>;

export const UNCOVERED = -1;

/** A layer with v = v₀ + k z is vₜ (e^(k Δt / 2) − 1) / k thick, for a velocity vₜ at its top and a two-way time Δt. */
export function thicknessOf(topVelocity: number, dvdz: number, time: number): number {
  const seconds = time / TWO_WAY_MS;
  return dvdz === 0 ? topVelocity * seconds : (topVelocity * Math.expm1(dvdz * seconds)) / dvdz;
}

/** The two-way time through such a layer. */
export function timeAcross(topVelocity: number, dvdz: number, thickness: number): number {
  return TWO_WAY_MS * (dvdz === 0 ? thickness / topVelocity : Math.log1p((dvdz * thickness) / topVelocity) / dvdz);
}

/** While half a step changes the velocity by less than this share, two terms of a series are exact in a float. */
const GENTLE = 0.015;
const USUAL_BEDS = 8;

/** Reused from one trace to the next. The first bed has no top, and the last no base. */
export class Column {
  count: number = 0;
  /** Of each bed: the region or row that it belongs to, its base, and its velocity, which is atZero + dvdz × z. */
  owners: Int32Array = new Int32Array(USUAL_BEDS);
  bases: Float64Array = new Float64Array(USUAL_BEDS);
  atZero: Float64Array = new Float64Array(USUAL_BEDS);
  dvdz: Float64Array = new Float64Array(USUAL_BEDS);

  clear(): void {
    this.count = 1;
    this.owners[0] = UNCOVERED;
    this.bases[0] = Infinity;
  }

  topOf(bed: number): number {
    return bed > 0 ? this.bases[bed - 1] : -Infinity;
  }

  velocityIn(bed: number, z: number): number {
    return this.dvdz[bed] === 0 ? this.atZero[bed] : this.atZero[bed] + this.dvdz[bed] * z;
  }

  /** Gives a stretch to an owner, whoever had it. Velocities are set once all are laid. */
  lay(top: number, base: number, owner: number): void {
    if (this.count + 2 > this.bases.length) this.#grow();
    const { owners, bases, count } = this;
    // Layers come from the top down.
    if (base === Infinity && top < base && top > this.topOf(count - 1)) {
      bases[count - 1] = top;
      bases[count] = base;
      owners[this.count++] = owner;
    } else if (base > top) this.#insert(top, base, owner);
  }

  #insert(top: number, base: number, owner: number): void {
    const { owners, bases, count } = this;
    let head = count - 1;
    while (head > 0 && bases[head - 1] > top) head--;
    let tail = head;
    while (tail < count && bases[tail] <= base) tail++;
    const at = this.topOf(head) < top ? head + 1 : head;
    const shift = at + 1 - tail;
    if (shift > 0) for (let bed = count - 1; bed >= tail; bed--) this.#move(bed, shift);
    else if (shift < 0) for (let bed = tail; bed < count; bed++) this.#move(bed, shift);
    if (at > head) bases[head] = top;
    owners[at] = owner;
    bases[at] = base;
    this.count += shift;
  }

  setVelocity(bed: number, atZero: number, dvdz: number): void {
    this.atZero[bed] = atZero;
    this.dvdz[bed] = dvdz;
  }

  /** A bed that has no owner takes the velocity just above it, and the first that just below. */
  holdGaps(): void {
    const { owners, bases, count } = this;
    for (let bed = 0; bed < count; bed++) {
      if (owners[bed] !== UNCOVERED) continue;
      this.setVelocity(bed, bed > 0 ? this.velocityIn(bed - 1, bases[bed - 1]) : this.velocityIn(1, bases[0]), 0);
    }
  }

  /** The first sample at or below a bed's base. */
  endOf(bed: number, { startZ, dz, nz }: DepthAxis): number {
    const end = Math.ceil((this.bases[bed] - startZ) / dz - ON_BOUNDARY);
    return end >= nz ? nz : end > 0 ? end | 0 : 0;
  }

  sample(axis: DepthAxis, rule: SamplingRule, into: Float32Array, behind?: Float32Array): void {
    if (rule === 'point') return this.points(axis, into, behind);
    this.points({ startZ: axis.startZ, nz: 1, dz: axis.dz }, into, behind);
    this.means(axis, into, behind);
  }

  /** The velocity at each sample's own depth. Beds without an owner show what lies `behind`, if anything does. */
  points(axis: DepthAxis, into: Float32Array, behind?: Float32Array): void {
    for (let bed = 0, first = 0; bed < this.count; bed++) {
      const end = this.endOf(bed, axis);
      if (behind && this.owners[bed] === UNCOVERED) into.set(behind.subarray(first, end), first);
      else if (end > first) fillSlope(into, first, end, this.velocityIn(bed, axis.startZ), this.dvdz[bed] * axis.dz);
      first = end;
    }
  }

  /**
   * Gives each sample the mean slowness of the step above it, which keeps every vertical time. A first sample at or
   * above depth 0 has no such step, and is left as it is.
   */
  means({ startZ, dz, nz }: DepthAxis, into: Float32Array, behind?: Float32Array): void {
    const { bases, owners } = this;
    for (let sample = startZ > 0 ? 0 : 1, bed = 0; sample < nz;) {
      const base = startZ + sample * dz;
      const top = sample > 0 ? base - dz : Math.max(0, base - dz);
      while (bases[bed] <= top) bed++;
      const end = Math.min(nz, Math.floor((bases[bed] - startZ) / dz) + 1);
      if (sample === 0 || end <= sample) {
        into[sample] = this.#meanBetween(bed, top, base, behind?.[sample]);
        sample++;
        continue;
      }
      if (behind && owners[bed] === UNCOVERED) into.set(behind.subarray(sample, end), sample);
      else fillMeans(into, sample, end, this.velocityIn(bed, startZ - dz / 2), this.dvdz[bed] * dz);
      sample = end;
    }
  }

  #meanBetween(first: number, top: number, base: number, behind: number | undefined): number {
    let time = 0;
    for (let bed = first, from = top; from < base; bed++) {
      const to = Math.min(base, this.bases[bed]);
      time +=
        behind !== undefined && this.owners[bed] === UNCOVERED
          ? timeAcross(behind, 0, to - from)
          : timeAcross(this.velocityIn(bed, from), this.dvdz[bed], to - from);
      from = to;
    }
    return (TWO_WAY_MS * (base - top)) / time;
  }

  #grow(): void {
    this.owners = Int32Array.from([...this.owners, ...this.owners]);
    this.bases = Float64Array.from([...this.bases, ...this.bases]);
    this.atZero = new Float64Array(this.bases.length);
    this.dvdz = new Float64Array(this.bases.length);
  }

  #move(bed: number, shift: number): void {
    this.owners[bed + shift] = this.owners[bed];
    this.bases[bed + shift] = this.bases[bed];
  }
}

/** Across a step whose velocity runs from m − h to m + h, the mean is h / artanh(h / m) = m − h² / 3m − … */
function fillMeans(into: Float32Array, first: number, end: number, origin: number, perSample: number): void {
  if (perSample === 0) return fillSlope(into, first, end, origin, 0);
  const half = perSample / 2;
  const gentle = Math.abs(half) < GENTLE * Math.min(origin + perSample * first, origin + perSample * (end - 1));
  const third = (half * half) / 3;
  for (let j = first; j < end; j++) {
    const middle = origin + perSample * j;
    into[j] = gentle ? middle - third / middle : half / Math.atanh(half / middle);
  }
}
