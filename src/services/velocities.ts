// What --velocity names, as a field of any type and unit: a cube or a line, picks, layers, or a number.
import { max } from 'd3-array';
import {
  DOMAINS,
  METRES,
  unitIn,
  VELOCITY_TYPES,
  type Description,
  type LengthUnit,
  type VelocityKind,
  type VelocityType,
} from '../core/axis';
import type { Context } from '../core/context';
import { UsageError, UspError } from '../core/errors';
import { noPlace, placesOver, spreadOver, type Footprint, type Place } from '../core/grid';
import { commonDivisor, defined, Range } from '../core/numbers';
import type { ParameterTable, Values } from '../core/parameters';
import { placeIn, type NamedPicks, type PickFacts } from '../core/picks';
import { LEAST_VELOCITY, likelyLengthUnit } from '../core/velocity-rule';
import { PICK_PARAMETERS } from '../formats/picks/read';
import { nodesOfPoints } from '../geophysics/nodes';
import { boundsOf, CONVERSION_PARAMETERS } from '../geophysics/velocity/choice';
import { Conversion, kindOf, TYPE_NAMES } from '../geophysics/velocity/conversion';
import { LayerCheck } from '../geophysics/velocity/layer-check';
import type { Sampling } from '../geophysics/velocity/layers';
import { readPickSource } from '../streams/picks';
import { TraceReader } from '../streams/reader';
import type { Source } from '../streams/source';
import { isTextSource } from '../streams/text';
import type { TraceContext } from '../streams/trace-context';
import { Field, sourceOfVolume, type FieldAxis, type FieldSource } from './field';
import { velocityUnitOf } from './layers/columns';
import { axisOfLayers, LayerField, placesOfLayers } from './layers/field';
import { layerTableIn, mapsBeside, readLayerModel, type LayerModel, type MapFinder } from './layers/model';
import { WAYS } from './meeting';
import { VelocityTraces } from './velocity-traces';
import { Volume } from './volume';

export const VELOCITY_PARAMETERS = {
  velocityType: { type: 'text', choices: VELOCITY_TYPES },
  velocityDomain: { type: 'text', choices: DOMAINS },
  velocityUnit: { type: 'text', choices: ['m', 'ft'] },
  matchBy: { type: 'text', choices: WAYS },
  dix: CONVERSION_PARAMETERS.dix,
  clip: CONVERSION_PARAMETERS.clip,
  ...PICK_PARAMETERS,
} as const satisfies ParameterTable;

export type VelocityParameters = Partial<Values<typeof VELOCITY_PARAMETERS>>;

type SampledInput = number | NamedPicks | TraceReader;
export type VelocityInput = SampledInput | LayerModel;

/** The flags that overrule how the main input's traces are read do not apply here, except for where its words lie. */
export async function readVelocities(
  source: Source,
  given: VelocityParameters,
  context: TraceContext,
  maps: MapFinder = mapsBeside(source),
): Promise<VelocityInput> {
  if (!(await isTextSource(source))) return context.readSecondTraces(source);
  const table = await layerTableIn(source, context);
  const settings = {
    domain: given.velocityDomain,
    velocityUnit: given.velocityUnit,
    timeFlag: '@{velocityDomain=time}',
  };
  if (table) return readLayerModel(table, maps, settings, context);
  return readPickSource(source, given, context, { type: given.velocityType, domain: given.velocityDomain });
}

interface WantedVelocities {
  type: VelocityType;
  axis: FieldAxis & Pick<VelocityKind, 'domain'>;
  lengthUnit?: LengthUnit;
}

export interface VelocityField extends Pick<Field, 'quantity' | 'lengthUnit' | 'at' | 'forEach' | 'conclude'> {
  readonly axis: WantedVelocities['axis'];
  /** Layers convert a time or a depth exactly, with no samples between. */
  convert?: LayerField['convert'];
}

export interface Velocities {
  readonly name: string;
  readonly kind: VelocityKind;
  /** Their last time or depth; none for a number. */
  readonly end: number;
  /** Their unit, where the run's other input has this one. A guess that matters is said aloud. */
  unitBeside(other: LengthUnit | undefined): LengthUnit | undefined;
  /** An axis in their own domain and unit that holds them. Picks get at most `most` samples, which then round their corners. */
  axis(most: number): WantedVelocities['axis'];
  /** Some of the places at which they are known. */
  places(): Place[];
  /** Interval velocities are blocked, so that travel times are kept. Call `finish` when the field has been used. */
  field(other: Footprint, wanted: WantedVelocities): Promise<VelocityField>;
  /** Tells of the doubtful layers and the gaps among the traces that were used. */
  finish(): void;
}

function open(input: SampledInput, given: VelocityParameters, context: Context): Promise<SampledVelocities>;
function open(input: VelocityInput, given: VelocityParameters, context: Context): Promise<Velocities>;
async function open(input: VelocityInput, given: VelocityParameters, context: Context): Promise<Velocities> {
  if (typeof input === 'object' && 'rows' in input) return layerVelocities(input, context);
  if (input instanceof TraceReader) await input.parts.file.measure();
  return new SampledVelocities(input, given, context);
}

export const Velocities = { open };

function describeField(
  { type, axis }: WantedVelocities,
  unit: LengthUnit | undefined,
): Description & Pick<VelocityField, 'axis'> {
  return {
    axis: { ...axis, unit: unitIn(axis.domain, unit) },
    quantity: { kind: 'velocity', type, unit: unit && `${unit}/s` },
    lengthUnit: unit,
  };
}

function layerVelocities(model: LayerModel, context: Context): Velocities {
  const unused = Object.keys(VELOCITY_PARAMETERS).filter((key) => key !== 'velocityUnit' && key !== 'velocityDomain');
  context.warnUnused(unused, 'on a table of layers');
  const unitBeside: Velocities['unitBeside'] = (other) => model.depthUnit ?? velocityUnitOf(model, other, context);
  const axis = axisOfLayers(model, (model.depthUnit ?? model.likelyUnit) !== 'm');
  return {
    name: model.name,
    kind: { type: 'int', domain: model.domain },
    end: axis.start + axis.step * (axis.count - 1),
    unitBeside,
    axis: () => axis,
    places: () => placesOfLayers(model, 64),
    field: async (other, wanted) =>
      new LayerField(
        model,
        describeField(wanted, wanted.lengthUnit ?? unitBeside(undefined)),
        wanted.type,
        other,
        context,
      ),
    finish() {},
  };
}

/** Enough to show the unit of a cube. */
const JUDGED_TRACES = 16;

const constant = (velocity: number): NamedPicks => ({
  name: `@{velocity} ${velocity}`,
  picks: {
    twoDimensional: true,
    gamma: false,
    type: 'int',
    domain: 'time',
    functions: [{ li: 1, di: 1, times: [0], velocities: [velocity] }],
  },
});

const placesOf = ({ picks: { functions, unnumbered } }: NamedPicks): Place[] =>
  functions.map(({ li, di, x = NaN, y = NaN }) => ({ ...(unnumbered ? noPlace() : { li, di }), x, y }));

export function footprintOfPicks(named: NamedPicks): Footprint {
  const { unnumbered, twoDimensional, degrees } = named.picks;
  const numbering = unnumbered ? 'none' : twoDimensional ? 'cdps' : 'lines';
  return { name: named.name, numbering, groundUnit: degrees ? 'degrees' : undefined, places: placesOf(named) };
}

/** At a step that falls on every pick, unless that takes over `most` samples. */
function axisOfPicks({ picks: { functions } }: NamedPicks, most: number): FieldAxis {
  const span = new Range();
  let step = 0;
  for (const { times } of functions) {
    for (const time of times) {
      span.add(time);
      step = commonDivisor(Math.round(1000 * time), step);
    }
  }
  step =
    step * most >= 1000 * (span.max - Math.min(0, span.min))
      ? step / 1000 || 1
      : 2 ** Math.ceil(Math.log2((span.max - Math.min(0, span.min)) / most));
  const first = Math.min(0, Math.floor(span.min / step));
  // One more, so that the last sample lies wholly in the last layer.
  return { start: first * step, step, count: Math.max(0, Math.ceil(span.max / step)) - first + 2 };
}

function factsOf(input: NamedPicks | TraceReader): Pick<PickFacts, 'type' | 'domain' | 'lengthUnit' | 'gamma'> {
  if (!(input instanceof TraceReader)) return input.picks;
  const { quantity, axis, lengthUnit, suggested, name } = input;
  if (quantity.kind === 'amplitude' || quantity.kind === 'map')
    throw new UspError(`it holds ${quantity.kind === 'map' ? 'a map' : 'amplitudes'}, not velocities`, {
      where: name,
      hint: 'Check @{velocity}.',
    });
  // Petrel calls the axis time unless it is told otherwise, so a model in depth often leaves it with that name.
  const domain = axis.domain ?? (suggested.domain === 'depth' ? 'depth' : undefined);
  return {
    type: (quantity.kind === 'velocity' && quantity.type) || suggested.type,
    domain,
    lengthUnit,
    gamma: quantity.kind === 'gamma',
  };
}

function chooseKind(input: NamedPicks | TraceReader, given: VelocityParameters, context: Context): VelocityKind {
  const { name } = input;
  const stated = factsOf(input);
  if (stated.gamma)
    throw new UspError('it holds gammas, which are ratios and no velocities', {
      where: name,
      hint: 'Check @{velocity}.',
    });
  const known = defined({ type: given.velocityType ?? stated.type, domain: given.velocityDomain ?? stated.domain });
  if (stated.type && stated.type !== known.type)
    context.warn(`${name} is marked as ${TYPE_NAMES[stated.type]} velocity, but @{velocityType} ${known.type} wins`);
  if (stated.domain && stated.domain !== known.domain)
    context.warn(`${name} is marked as ${stated.domain}, but @{velocityDomain} ${known.domain} wins`);
  if (input instanceof TraceReader && known.type === 'int' && !known.domain) {
    const petrel = input.suggested.domain
      ? ' Its text header says time, but Petrel says that of many models in depth.'
      : '';
    throw new UsageError('its interval velocities may be in time or in depth', {
      where: name,
      hint: `Give @{velocityDomain=depth} or @{velocityDomain=time}.${petrel}`,
    });
  }
  const kind = kindOf(known);
  if (!known.type || !known.domain)
    context.note(
      `${name} is taken as ${TYPE_NAMES[kind.type]} velocity in ${kind.domain}; @{velocityType} and @{velocityDomain} overrule`,
    );
  return kind;
}

/** A volume, picks or a number. */
class SampledVelocities implements Velocities {
  readonly name: string;
  readonly kind: VelocityKind;
  readonly end: number;
  readonly #input: NamedPicks | Volume;
  readonly #stated?: LengthUnit;
  readonly #likely?: LengthUnit;
  #finish = (): void => {};

  constructor(
    found: SampledInput,
    private readonly given: VelocityParameters,
    private readonly context: Context,
  ) {
    const isNumber = typeof found === 'number';
    const input = isNumber ? constant(found) : found;
    if (isNumber)
      context.warnUnused(
        Object.keys(VELOCITY_PARAMETERS).filter((key) => key !== 'velocityUnit'),
        'on one constant velocity',
      );
    if (input instanceof TraceReader) context.warnUnused(Object.keys(PICK_PARAMETERS), 'without velocity picks');
    this.name = input.name;
    this.kind = chooseKind(input, isNumber ? {} : given, context);
    if (this.kind.type === 'int') context.warnUnused(['dix'], 'on interval velocities');
    this.#input = input instanceof TraceReader ? new Volume(input, { counted: true }) : input;
    if (input instanceof TraceReader) this.end = input.axis.start + input.requireInterval() * (input.axis.count - 1);
    else this.end = isNumber ? Infinity : (max(input.picks.functions, ({ times }) => times.at(-1)) ?? 0);
    this.#stated = given.velocityUnit ?? factsOf(input).lengthUnit;
    const range = this.#someValues();
    if (range.min < LEAST_VELOCITY)
      throw new UsageError(`${this.name} has a velocity of only ${range.min}`, {
        hint: 'Velocities are in metres or feet a second, not km/s. Traces are scaled by usp calc --value "a * 1000".',
      });
    // One slow number is as likely the weathering in feet.
    this.#likely = range.empty || (isNumber && likelyLengthUnit(range) === 'm') ? undefined : likelyLengthUnit(range);
  }

  unitBeside(other: LengthUnit | undefined): LengthUnit | undefined {
    if (this.#stated) return this.#stated;
    if (this.#likely && this.#likely !== other)
      this.context.note(`${this.name} is taken to be in ${this.#likely}/s, by its values; @{velocityUnit} overrules`);
    return this.#likely ?? other;
  }

  axis(most: number): WantedVelocities['axis'] {
    const input = this.#input;
    const own =
      input instanceof Volume
        ? { ...input.reader.axis, step: input.reader.requireInterval() }
        : axisOfPicks(input, most);
    return { ...own, domain: this.kind.domain };
  }

  places(): Place[] {
    if (!(this.#input instanceof Volume)) return placesOf(this.#input);
    const { grid } = this.#input.indexNow();
    return grid ? placesOver(grid, 64) : [];
  }

  async field(other: Footprint, { type, axis, lengthUnit }: WantedVelocities): Promise<Field & VelocityField> {
    const { given, context, kind } = this;
    const own = this.unitBeside(lengthUnit);
    const factor = own && lengthUnit ? METRES[own] / METRES[lengthUnit] : 1;
    // Depths are asked for in the velocities' own unit.
    const scale = axis.domain === 'depth' ? factor : 1;
    const sampling = { start: axis.start / scale, interval: axis.step / scale };
    const repairs = {
      smooth: given.dix === 'smooth',
      clip: given.clip === undefined ? undefined : boundsOf(given.clip),
    };
    const conversion = new Conversion(kind, { type, domain: axis.domain }, repairs);
    const facts = { twoDimensional: false, gamma: false, lengthUnit: own };
    const check = new LayerCheck(this.name, { conversion, facts }, 'velocity');
    const sample = (into: Float32Array): void => conversion.block(sampling, into);

    const source =
      this.#input instanceof Volume
        ? await this.#sourceOfTraces(this.#input, check, sample, conversion, sampling)
        : this.#sourceOfPicks(this.#input, check, sample, conversion);
    const scaled: FieldSource = {
      nodes: () => source.nodes(),
      sample(node, into) {
        const found = source.sample(node, into);
        if (factor !== 1) for (let at = 0; at < into.length; at++) into[at] *= factor;
        return found;
      },
    };
    const description = describeField({ type, axis }, lengthUnit ?? own);
    return new Field(scaled, description, other, context, { way: given.matchBy }) as Field & VelocityField;
  }

  finish(): void {
    this.#finish();
  }

  #someValues(): Range {
    const input = this.#input;
    if (!(input instanceof Volume)) {
      const range = new Range();
      for (const { velocities } of input.picks.functions) for (const velocity of velocities) range.add(velocity);
      return range;
    }
    const traces = new VelocityTraces(input.survey);
    for (const trace of spreadOver(input.traceCount, JUDGED_TRACES))
      if (input.readTrace(trace)) traces.read(input.batch, 0);
    return traces.range;
  }

  #sourceOfPicks(
    { name, picks }: NamedPicks,
    check: LayerCheck,
    sample: (into: Float32Array) => void,
    conversion: Conversion,
  ): FieldSource {
    const { functions, grid: card } = picks;
    for (const picked of functions) check.load(picked.times, picked.velocities, () => placeIn(picks, picked));
    check.finish(this.context);
    const { places, ...identity } = footprintOfPicks({ name, picks });
    const nodes = nodesOfPoints(places, identity, card?.cellX && card.cellY ? card.cellY / card.cellX : 1);
    return {
      nodes: () => nodes,
      sample(node, into) {
        conversion.load(functions[node].times, functions[node].velocities);
        sample(into);
        return true;
      },
    };
  }

  #sourceOfTraces(
    volume: Volume,
    check: LayerCheck,
    sample: (into: Float32Array) => void,
    conversion: Conversion,
    { start, interval }: Sampling,
  ): Promise<FieldSource> {
    const traces = new VelocityTraces(volume.survey);
    const unchanged =
      !conversion.changes &&
      !conversion.repairs.clip &&
      Math.abs(interval / volume.reader.requireInterval() - 1) < 1e-12;
    this.#finish = () => {
      check.finish(this.context);
      if (traces.counts.gapped > 0)
        this.context.note(`zeros and nulls in ${this.name} are taken as gaps between picks and not as velocities`);
    };
    return sourceOfVolume(volume, this.context, (into) => {
      const fullness = traces.read(volume.batch, 0);
      if (fullness === 'empty') return false;
      if (
        unchanged &&
        fullness === 'whole' &&
        Math.abs(traces.start - start) < 1e-9 &&
        into.length === traces.samples.length
      )
        into.set(traces.samples);
      else {
        const { times, velocities } = traces.picks;
        if (!check.load(times, velocities, () => traces.nameOf(volume.batch, 0))) check.refuse();
        sample(into);
      }
      return true;
    });
  }
}
