// The package's API. What is exported here keeps working in every later release.
export * from './cli/api';
export * from './cli/toolkit';
export type { Command, Options, Values } from './cli/options';
export type { Run } from './cli/run';
export type { Codec, Created, Layout, LineHeader, Opened, Probe, Traces, WriteRequest } from './core/codec';
export type { Host, Report } from './core/context';
export type { Card, CardParser, Deck } from './core/deck';
export type { InterpolationKernel, Kernel, MapProperty, Search, WeightingKernel } from './core/kernel';
export type { PickHeader, PickParser, Picks, PickSettings, PickWriter, VelocityFunction } from './core/picks';
export type { Plugin, Registry } from './core/registry';
export type { LineWord, TraceWord } from './core/words';
