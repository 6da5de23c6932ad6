// The gathers behind the picks: the traces and the spectrum at a place, and velan's picks there.
import { least } from 'd3-array';
import type { Run } from '../../cli/run';
import { METRES, type VelocityKind } from '../../core/axis';
import type { Context } from '../../core/context';
import { UsageError, UspError } from '../../core/errors';
import type { Place } from '../../core/grid';
import { rangeOf } from '../../core/numbers';
import { isLocated, type NamedPicks, type Picks } from '../../core/picks';
import { likelyLengthUnit } from '../../core/velocity-rule';
import { nodesOfPoints } from '../../geophysics/nodes';
import { conditioner } from '../../geophysics/stacking/conditioning';
import { pickPlace, type Doubt } from '../../geophysics/stacking/picking';
import { conditioned, spectrumOf, type Gather } from '../../geophysics/stacking/semblance';
import { BinIndex, usedFold, type Bin } from '../../programs/velan/bin-index';
import { layOut, LEAST_FOLD, nameOf, type Layout } from '../../programs/velan/places';
import { chooseSetup, VELAN_PARAMETERS } from '../../programs/velan/settings';
import { pickSites } from '../../programs/velan/velan';
import type { VelanSetup } from '../../programs/velan/velan.task';
import { Meeting, type Way } from '../../services/meeting';
import { requireTime } from '../../services/moveout';
import { Survey } from '../../services/survey';
import { footprintOfPicks } from '../../services/velocities';
import type { TraceReader } from '../../streams/reader';
import { quietContext } from '../shared/computation';
import type { GatherData, PlacePicks } from '../shared/protocol';
import type { Routes } from './http';
import { flagsOf } from './output';

/** As many as keep the opening of a place, and the stack that follows a drag, prompt. */
const MOST = { spectrumTraces: 200, stackTraces: 720, stackBins: 21 };
const SHOWN_AGC = 500;

const DOUBTS: Readonly<Record<Doubt | 'thin', string>> = {
  thin: 'the fold is too low',
  incoherent: 'no reflection stands out from the noise',
  corrected: 'the gathers are already flat',
  multiples: 'the picks cannot be told from multiples',
  clipped: 'reflections lie beyond the velocities that were tried',
};

/** The first, and then as many as have at most `traces` in all. */
function within(bins: readonly Bin[], traces: number): Bin[] {
  return bins.filter((bin, nth) => (traces -= usedFold(bin)) >= 0 || nth === 0);
}

export class Gathers {
  readonly #layout: Layout;
  readonly #setup: VelanSetup;
  #way: Way = 'numbers';
  /** From the offsets' unit to the picks'. */
  #scale: number = 1;

  private constructor(
    private readonly survey: Survey,
    private readonly index: BinIndex,
    private readonly velan: Context,
  ) {
    this.#layout = layOut(index.bins, {});
    this.#setup = chooseSetup(survey.input, index, this.#layout, {}, velan);
  }

  static async open(input: TraceReader, run: Run): Promise<Gathers> {
    requireTime(input);
    await input.parts.file.measure();
    const survey = new Survey(input);
    const index = new BinIndex(survey);
    await index.find(run);
    // Its warnings advise its own flags, so they carry its name.
    const host = { warn: (text: string) => run.warn(`usp velan: ${text}`), progress: run.progress.bind(run) };
    const velan = quietContext('velan', VELAN_PARAMETERS, {}, run.registry, flagsOf('velan', run), host);
    return new Gathers(survey, index, velan);
  }

  get name(): string {
    return this.survey.input.name;
  }

  /** What velan gives with no flags. */
  async pickAll(): Promise<Picks> {
    const picks = await this.velan.attend(() => pickSites(this.survey, this.index, {}, {}, this.velan));
    if (picks.functions.length > 0) return picks;
    throw new UspError('nothing could be picked, so there is no function to start from', {
      where: this.name,
      hint: 'Give a first guess as @{input}: a table of CDP, time and velocity.',
    });
  }

  /** Lays the picks on the gathers. Gives the lines that the gathers cover, where the picks share their numbers. */
  meet(named: NamedPicks, given: Partial<VelocityKind> & { way?: Way }, run: Run): Record<string, number> {
    const { name, picks } = named;
    const { type = picks.type ?? 'rms', domain = picks.domain ?? 'time' } = given;
    if (picks.gamma || type !== 'rms' || domain !== 'time')
      throw new UsageError('only RMS velocities in time flatten a gather', {
        where: name,
        hint: 'usp vomit -vout rms -sout time converts them.',
      });
    const { is3d, sites } = this.#layout;
    const { places, ...identity } = this.survey.footprint;
    const nodes = nodesOfPoints([...places, ...sites.map(({ centre }) => centre)], identity);
    const { way = picks.unnumbered ? 'coordinates' : 'numbers' } = new Meeting(
      nodes,
      footprintOfPicks(named),
      run,
      given.way,
    );
    this.#way = way;
    const from = this.#setup.setting.unit;
    const to = picks.lengthUnit ?? likelyLengthUnit(rangeOf(picks.functions.flatMap(({ velocities }) => velocities)));
    if (from && to && from !== to) {
      this.#scale = METRES[from] / METRES[to];
      run.note(`the offsets of ${this.name} are shown in ${to}, to suit the velocities of ${name}`);
    }
    if (way !== 'numbers') return {};
    const [li, di] = (['li', 'di'] as const).map((key) => rangeOf(this.index.bins.map((bin) => bin[key])));
    return { minDi: di.min, maxDi: di.max, ...(is3d && { minLi: li.min, maxLi: li.max }) };
  }

  routes(picks: Picks): Routes {
    const placeIn = (query: URLSearchParams): Place => {
      const [li, di, x, y] = ['li', 'di', 'x', 'y'].map((key) => Number(query.get(key) ?? NaN));
      return { li, di, x, y };
    };
    return {
      'GET /gathers': ({ query }) => this.#dataAt(placeIn(query)),
      'GET /pick': ({ query }) => this.#picksAt(placeIn(query), isLocated(picks.functions)),
    };
  }

  #nearest(place: Place): Bin {
    const across = (bin: Bin): number => (this.#layout.is3d ? bin.li - place.li : 0);
    const nearest = least(this.index.bins, (bin) =>
      this.#way === 'numbers'
        ? Math.hypot(across(bin), bin.di - place.di)
        : Math.hypot(bin.x - place.x, bin.y - place.y),
    );
    if (nearest) return nearest;
    throw new UspError(`this place cannot be found among the gathers of ${this.name} by its ${this.#way}`);
  }

  /** The nearest first. */
  #around(centre: Bin, reach: number, lines: number = reach): Bin[] {
    const apart = ({ li, di }: Bin): number => Math.hypot(li - centre.li, di - centre.di);
    const { steps } = this.#layout;
    return this.index.bins
      .filter(
        ({ li, di }) => Math.abs(li - centre.li) <= lines * steps.li && Math.abs(di - centre.di) <= reach * steps.di,
      )
      .sort((a, b) => apart(a) - apart(b));
  }

  #read(bins: readonly Bin[], { agc }: { agc?: number } = this.#setup.conditioning): Gather[] {
    const { axis } = this.#setup.scan;
    const step = conditioner({ agc }, axis);
    return bins.map((bin) => conditioned(this.index.gather(bin), axis.count, step));
  }

  #dataAt(place: Place): GatherData {
    const { scan } = this.#setup;
    const { axis, velocities, mutes } = scan;
    const centre = this.#nearest(place);
    const supergather = within(this.#around(centre, this.#layout.width >> 1), MOST.spectrumTraces);
    const near = within(this.#around(centre, MOST.stackBins >> 1, 0), MOST.stackTraces).sort((a, b) => a.di - b.di);
    const scale = this.#scale;
    const across = { first: scale * velocities[0], step: scale * (velocities[1] - velocities[0]) };
    return {
      ...{ axis, mutes, name: nameOf(centre, this.#layout.is3d), own: near.indexOf(centre) },
      numbers: { name: this.#layout.is3d ? 'Cross-line' : 'CDP', values: near.map(({ di }) => di) },
      elsewhere: this.#way === 'numbers' && (centre.di !== place.di || (this.#layout.is3d && centre.li !== place.li)),
      gathers: this.#read(near, { agc: Math.max(SHOWN_AGC, 2 * axis.step) }).map((gather) => ({
        ...gather,
        offsets: Array.from(gather.offsets, (offset) => scale * offset),
      })),
      spectrum: {
        across: { ...across, count: velocities.length },
        down: { first: axis.start, step: axis.step, count: axis.count },
        values: spectrumOf(this.#read(supergather), scan),
      },
    };
  }

  #picksAt(asked: Place, located: boolean): PlacePicks {
    const { scan, setting } = this.#setup;
    const centre = this.#nearest(asked);
    const numbers = this.#way === 'numbers' ? { li: this.#layout.is3d ? centre.li : asked.li, di: centre.di } : asked;
    const [x, y] = (['x', 'y'] as const).map((key) => Number((centre.located ? centre : asked)[key].toFixed(2)));
    const place = { li: numbers.li, di: numbers.di, ...(located && { x, y }) };
    if (centre.fold < LEAST_FOLD) return { place, doubt: DOUBTS.thin };
    const { times, velocities, doubt } = pickPlace(
      this.#read(this.#around(centre, this.#layout.width >> 1)),
      scan,
      setting,
    );
    const curve = { times, velocities: velocities.map((velocity) => Math.round(this.#scale * velocity)) };
    return { place, curve: times.length > 0 ? curve : undefined, doubt: doubt && DOUBTS[doubt] };
  }
}
