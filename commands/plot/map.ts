// A map as mapextract writes it: a trace for each line of the cube, and a sample for each trace of that line.
import type { LineHeader } from '../../src/codecs/codec';
import { numberWord } from '../../src/codecs/words';
import type { TraceReader } from '../../src/io/reader';
import type { LineNumber } from '../../src/maps/columns';
import { sampleNumbers } from '../../src/maps/header';
import { parseNumber } from '../../src/numbers';
import { lastRun, verticalLabel, type Domain } from '../../src/plot/quantities';
import type { Section } from '../../src/plot/section';
import { transposed } from '../../src/plot/sheet';
import { surfacePage, type Ground } from '../../src/plot/surface';
import { readCut, type TraceLabel } from './cut';
import { cellOf, LINE_NAMES, unitOf, plotOptionsOf, type Drawing } from './drawing';
import type { PlotParameters } from './options';
import { placesBy } from './trace-axis';

function recorded(header: LineHeader, flag: string): number | undefined {
  const word = lastRun(header, 'mapextract')?.findLast((each) => each.startsWith(flag));
  return word === undefined ? undefined : parseNumber(word.slice(flag.length));
}

/** A map's header does not say, but the program that made its cube may. */
function domainOf(header: LineHeader): Domain | undefined {
  if (lastRun(header, 'mxcvel')) return 'depth';
  const interval = lastRun(header, 'vi3d')?.find((word) => /^-dt[\d.]+$/.test(word));
  return interval && Number(interval.slice(3)) === recorded(header, '-dz') ? 'time' : undefined;
}

function groundOf(input: TraceReader, section: Section<TraceLabel>): Ground {
  const { header, geometry } = input;
  const { labels } = section;
  const lines = (word: LineNumber): number[] | undefined => (geometry === 'cube' ? placesBy(word, labels) : undefined);
  const alongInlines = labels.length > 1 ? !lines('LinInd') && lines('DphInd') : sampleNumbers(header, 'LinInd');
  const [along, by] = alongInlines ? (['LinInd', 'DphInd'] as const) : (['DphInd', 'LinInd'] as const);
  const numbers = sampleNumbers(header, along);
  const rows = lines(by);
  const sheet = section.sheet(rows ?? labels.map(({ position }) => position), numbers?.first ?? 1, numbers?.step ?? 1);
  const samplesName = !numbers ? 'Trace' : geometry === 'cube' ? LINE_NAMES[along] : 'CDP';
  const tracesName = rows ? LINE_NAMES[by] : 'Record';
  const cell = rows && numbers && cellOf(input);
  return alongInlines
    ? { sheet, across: tracesName, up: samplesName, cell }
    : { sheet: transposed(sheet), across: samplesName, up: tracesName, cell };
}

export async function drawMap(input: TraceReader, given: PlotParameters): Promise<Drawing> {
  const { header } = input;
  const mask = numberWord(header.words, 'HrzNul') || recorded(header, '-emask');
  const { section } = await readCut(input, given, mask === undefined ? undefined : Math.fround(mask));
  const { range, count, every, samplesPerRow } = section;
  const quantity = verticalLabel(given.domain ?? domainOf(header), unitOf(input, given));
  const page = surfacePage({ ...groundOf(input, section), range, quantity }, plotOptionsOf(given));
  const value = recorded(header, '-val');
  return {
    page: { ...page, facts: [...page.facts, every * samplesPerRow > 1 && 'thinned to fit'] },
    what: value === undefined ? 'map' : `map of the value ${value}`,
    view: 'map',
    range,
    traces: count,
  };
}
