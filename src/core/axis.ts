// What a trace's samples are, and where they lie along it. Whatever is not known is left out, never defaulted.

export const DOMAINS = ['time', 'depth'] as const;
export const VELOCITY_TYPES = ['rms', 'avg', 'int'] as const;

export type Domain = (typeof DOMAINS)[number];
export type VelocityType = (typeof VELOCITY_TYPES)[number];
export type LengthUnit = 'm' | 'ft';

/** The length of each in metres. */
export const METRES: Readonly<Record<LengthUnit, number>> = { m: 1, ft: 0.3048 };

/** Coordinates that are angles; `dms` is degrees, minutes and seconds, written as DDDMMSS.ss. */
export type AngularUnit = 'arc seconds' | 'degrees' | 'dms';

export interface VelocityKind {
  type: VelocityType;
  domain: Domain;
}

/** Sample i lies at start + i × step. Times are two-way, and depths are positive downward. */
export interface SampleAxis {
  count: number;
  /** Of the first trace; in SEG-Y and SU a later trace may have a delay of its own. */
  start: number;
  step?: number;
  domain?: Domain;
  unit?: 'ms' | LengthUnit;
}

/** What the samples measure. A file that does not say, as most seismic data do not, is `unknown`. */
export type Quantity =
  | { kind: 'unknown' | 'amplitude' }
  | { kind: 'velocity'; type?: VelocityType; unit?: `${LengthUnit}/s` }
  /** Ratios of velocities, times 1000. */
  | { kind: 'gamma' }
  /** A surface that is stored as traces: the samples are its times or depths, or an `attribute` read along it. */
  | { kind: 'map'; domain?: Domain; unit?: 'ms' | LengthUnit; noValue: number; attribute?: true };

/** All that is worked out about a trace file when it is opened, apart from where its traces lie. */
export interface Description {
  axis: SampleAxis;
  quantity: Quantity;
  /** Of depths, distances and coordinates. */
  lengthUnit?: LengthUnit;
  /** Of x and y. It is left out where they are lengths, which an output's plan states as `length`. */
  coordinateUnit?: AngularUnit | 'length';
  /** The coordinate reference system, such as `EPSG:23031`. */
  crs?: string;
}

export function unitIn(domain: Domain | undefined, lengthUnit: LengthUnit | undefined): SampleAxis['unit'] {
  return domain === 'time' ? 'ms' : domain && lengthUnit;
}
