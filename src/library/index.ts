// usp/core: the programs without files, for Node and the browser alike. What is exported here keeps working.
export * from './chores';
export * from './depth';
export * from './maip2';
export * from './mapextract';
export * from './mxcvel';
export * from './smooth';
export * from './stacking';
export * from './tie';
export * from './traces';
export * from './velan';
export * from './vi3d';
export * from './vomit';

export type { Description, Domain, LengthUnit, Quantity, SampleAxis, VelocityType } from '../core/axis';
export type { Codec } from '../core/codec';
export type { Report } from '../core/context';
export type { CardParser, Deck } from '../core/deck';
export { AbortError, CardError, UsageError, UspError, type ErrorCode } from '../core/errors';
export { ENCODINGS, plainPlace } from '../core/fields';
export { toWorld, type Affine, type BinGrid, type LineRange } from '../core/grid';
export type { Host } from '../core/host';
export type {
  Controls,
  FitSettings,
  InterpolationKernel,
  Interpolator,
  InterpolatorKernel,
  KernelParameter,
  MapProperty,
  WeightingKernel,
  Weights,
} from '../core/kernel';
export type { PickParser, Picks, VelocityFunction } from '../core/picks';
export type { Registry } from '../core/registry';
export type { Surface, SurfaceFormat } from '../core/surface';
export type { TraceBatch, TraceStream } from '../core/traces';
export { VERSION } from '../core/version';
export type { LineWord, TraceWord } from '../core/words';
export { readCard, tokensOf } from '../formats/cards/columns';
export type {
  Navigation,
  NavigationFile,
  NavigationFormat,
  NavigationRequest,
  PositionRow,
} from '../formats/navigation/format';
export type { VelocityPoint } from '../geophysics/models/gradient';
export type { ModelGrid } from '../geophysics/models/model';
export { asInterpolator } from '../kernels/weights/weigher';
export type { TraceArrays, TraceResult } from './arrays';
export type { ByteInput, CallSettings, InOut, Outcome, TextInput, TraceInput } from './call';
export type { PickObjects } from './picks';
export type { VelocitySource } from './velocities';
