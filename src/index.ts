// The package's API. What is exported here keeps working in every later release.
import type maip2Command from '../commands/maip2';
import type mapextractCommand from '../commands/mapextract';
import type mirorCommand from '../commands/miror';
import type mxcvelCommand from '../commands/mxcvel';
import type vi3dCommand from '../commands/vi3d';
import { run, type Settings } from './cli/api';
import type { Command } from './cli/run';
import type { Report } from './core/context';
import type { Arguments } from './core/parameters';
import './node/platform';

export * from './cli/api';
export * from './cli/toolkit';
export type { Options } from './cli/options';
export type { Plugin } from './cli/plugins';
export type { Command, Run } from './cli/run';
export type { Description, Domain, LengthUnit, Quantity, SampleAxis, VelocityType } from './core/axis';
export type { Codec, Created, Layout, LineHeader, Opened, Probe, Traces, WriteRequest } from './core/codec';
export type { Report } from './core/context';
export type { Card, CardParser, Deck } from './core/deck';
export { AbortError, type ErrorCode } from './core/errors';
export type { Affine, BinGrid, LineRange } from './core/grid';
export type { Host } from './core/host';
export type {
  Controls,
  FitSettings,
  InterpolationKernel,
  Interpolator,
  InterpolatorKernel,
  Kernel,
  KernelParameter,
  MapProperty,
  Search,
  WeightingKernel,
  Weights,
} from './core/kernel';
export type { Values } from './core/parameters';
export type { PickHeader, PickParser, Picks, PickSettings, PickWriter, VelocityFunction } from './core/picks';
export type { Registry } from './core/registry';
export type { Surface, SurfaceFormat } from './core/surface';
export type { TraceBatch, TraceStream } from './core/traces';
export type { LineWord, TraceWord } from './core/words';
export type {
  Navigation,
  NavigationFile,
  NavigationFormat,
  NavigationRequest,
  PositionRow,
} from './formats/navigation/format';

/** Takes a command's options by their long names in camel case, and rejects with a UspError. */
export type Operation<C extends Pick<Command, 'options'>> = (
  options: Arguments<C['options']>,
  settings?: Settings,
) => Promise<Report>;

export const maip2: Operation<typeof maip2Command> = (options, settings) => run('maip2', options, settings);

export const vi3d: Operation<typeof vi3dCommand> = (options, settings) => run('vi3d', options, settings);

export const mxcvel: Operation<typeof mxcvelCommand> = (options, settings) => run('mxcvel', options, settings);

export const mapextract: Operation<typeof mapextractCommand> = (options, settings) =>
  run('mapextract', options, settings);

export const miror: Operation<typeof mirorCommand> = (options, settings) => run('miror', options, settings);
