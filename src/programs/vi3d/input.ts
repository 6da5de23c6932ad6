// The controls as they are read, from picks or from traces.
import type { Description } from '../../core/axis';
import { sharedCopy } from '../../core/bytes';
import type { LineHeader } from '../../core/codec';
import type { Context } from '../../core/context';
import { plural, Range } from '../../core/numbers';
import { placeIn, type GridCard, type NamedPicks, type PickFacts, type Picks } from '../../core/picks';
import { numberWord } from '../../core/words';
import { PICK_PARAMETERS } from '../../formats/picks/read';
import type { StoredControls } from '../../geophysics/gridding/controls';
import { factsOfTraces } from '../../geophysics/velocity/choice';
import { Survey } from '../../services/survey';
import { TraceReader } from '../../streams/reader';
import { newControlStore, readTraceControls, type ControlTraces } from './trace-controls';
import type { LocatedPoints } from '../../geophysics/track';

export interface FoundControls extends LocatedPoints {
  name: string;
  facts: PickFacts;
  /** What places them: LI and DI, the DI alone (they lie on LI 1 until the output's line is known), or x and y alone. */
  numbering: 'lines' | 'cdps' | 'none';
  /** RecNum and TrcNum stand in for their line numbers. */
  counted?: boolean;
  values: Range;
  /** What the output inherits. */
  header: Pick<LineHeader, 'words' | 'history'>;
  source: { picks: Picks; reader?: undefined } | { reader: TraceReader; traces: ControlTraces; picks?: undefined };
  /** Gives back the disk space that they took. */
  close(): void;
}

/** The controls on the grid, and sampled as they are gridded. */
export interface ControlInput extends Pick<FoundControls, 'name' | 'header' | 'values'> {
  controls: StoredControls;
  description: Description;
  card?: GridCard;
  reader?: TraceReader;
}

export async function readControls(found: TraceReader | NamedPicks, context: Context): Promise<FoundControls> {
  const controls = found instanceof TraceReader ? await fromTraces(found, context) : fromPicks(found, context);
  context.report.counts.controls = controls.li.length;
  return controls;
}

function listing(picks: Picks): string {
  return picks.functions
    .flatMap((picked) => [
      `${placeIn(picks, picked).replace(/^function at /, '')}: ${plural(picked.times.length, 'pick')}`,
      ...picked.times.map((time, pick) => String(time).padStart(10) + String(picked.velocities[pick]).padStart(10)),
    ])
    .join('\n');
}

function fromPicks({ name, picks }: NamedPicks, context: Context): FoundControls {
  const { functions, ...facts } = picks;
  if (context.verbose) context.list(listing(picks));
  const values = new Range();
  for (const { velocities } of functions) for (const velocity of velocities) values.add(velocity);
  context.report.counts.picks = functions.reduce((sum, { times }) => sum + times.length, 0);
  // Some exports fill the columns with zeros.
  const located = functions.some(({ x, y }) => x || y);
  return {
    name,
    facts,
    li: sharedCopy(functions.map(({ li }) => li)),
    di: sharedCopy(functions.map(({ di }) => di)),
    x: Float64Array.from(functions, ({ x = NaN }) => (located || picks.unnumbered ? x : NaN)),
    y: Float64Array.from(functions, ({ y = NaN }) => (located || picks.unnumbered ? y : NaN)),
    numbering: picks.unnumbered ? 'none' : picks.twoDimensional ? 'cdps' : 'lines',
    values,
    header: { words: {}, history: [] },
    source: { picks },
    close() {},
  };
}

async function fromTraces(reader: TraceReader, context: Context): Promise<FoundControls> {
  context.warnUnused(Object.keys(PICK_PARAMETERS), 'on trace input');
  const { words, history } = reader.header;
  const store = newControlStore();
  try {
    const survey = new Survey(reader, { numbering: 'lines' });
    const { traces, counted, ...read } = await readTraceControls(survey, store, context);
    if (survey.groundUnit === 'degrees' && !read.x.every(Number.isNaN)) {
      context.note(`the coordinates of ${reader.name} are angles, which place no grid; @{tie} or @{like} does`);
      read.x.fill(NaN);
      read.y.fill(NaN);
    }
    const found: FoundControls = {
      ...read,
      name: reader.name,
      facts: factsOfTraces(reader),
      numbering: read.li.some(Boolean) ? 'lines' : 'cdps',
      header: { history, words: { ...words, T_Unit: numberWord(words, 'T_Unit') || 1 } },
      source: { reader, traces },
      close: () => store.close(),
    };
    if (!counted) return found;
    // The traces of a velocity section have an x but no y, and those of a model start at the origin. Both are counted.
    const located = read.y.some(Boolean) && read.x.every((x, at) => x || read.y[at]) && read.x.length > 1;
    return { ...found, ...counted, numbering: located ? 'none' : 'lines', counted: true };
  } catch (error) {
    store.close();
    throw error;
  }
}
