// What the kinds of cut have in common.
import type { Description, Domain, LengthUnit } from '../../core/axis';
import type { Range } from '../../core/numbers';
import type { Page } from '../../plot/page';
import type { PlotOptions, View } from '../../plot/style';
import type { TraceReader } from '../../streams/reader';

export interface PlotParameters {
  record?: number;
  inline?: number;
  crossline?: number;
  slice?: number;
  view?: View | 'gray' | 'map';
  clip?: number;
  gain?: number;
  agc?: boolean;
  timeSquared?: boolean;
  opacity?: number;
  min?: number;
  max?: number;
  domain?: Domain;
  units?: LengthUnit;
  tie?: string[];
  horizonName?: string;
  title?: string;
  width?: number;
  height?: number;
}

export interface Drawing {
  page: Omit<Page, 'title'>;
  /** The cut, in words. */
  what: string;
  view: View | 'map';
  range: Range;
  /** In the cut, whether shown or thinned out. */
  traces: number;
}

export function plotOptionsOf({ view, clip, min, max, gain, agc, timeSquared }: PlotParameters): PlotOptions {
  const balance = agc ? 'agc' : timeSquared ? 'squared' : 'none';
  return { view: view === 'gray' ? 'grey' : view === 'map' ? undefined : view, clip, min, max, gain, balance };
}

/** The user's word comes before the file's, and what its headers say before its prose. */
export function described(
  { axis, quantity, lengthUnit, suggested }: TraceReader,
  { domain, units }: PlotParameters,
): Description {
  return {
    axis: { ...axis, domain: domain ?? axis.domain ?? suggested.domain },
    quantity,
    lengthUnit: units ?? lengthUnit,
  };
}
