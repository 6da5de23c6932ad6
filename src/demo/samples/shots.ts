// The sample marine line: its cards, and its shots over a few reflectors.
import type { LineHeader } from '../../core/codec';
import { viewOf } from '../../core/fields';
import { silentHost } from '../../core/host';
import { inGroups } from '../../core/text';
import { TEXT_BYTES, usesEbcdic, writeCard } from '../../formats/traces/segy/text-header';
import { createSegy } from '../../formats/traces/segy/write';
import { bell, deckText, field, seededRandom } from './shapes';

// A short marine line over a shelf edge: its geometry, and the cards that describe it. Metres throughout.

const LINE = {
  shots: 16,
  channels: 48,
  groupInterval: 25,
  moveup: 50,
  nearOffset: 150,
  firstShotPoint: 101,
  sampleCount: 400,
  interval: 4,
} as const;

/** Channel 0 is nearest the boat. */
const offsetOf = (channel: number): number => LINE.nearOffset + channel * LINE.groupInterval;

/** x is 0 at the first shot and grows the way the boat goes. */
const waterDepth = (x: number): number => 215 + 0.025 * x + 24 * Math.tanh((x - 350) / 260);

export function distanceCards(): string {
  const pair = (channel: number): string => ` ${field(channel + 1, 4)}${field(offsetOf(channel), 10, 1)}`;
  return deckText([`1DSTN${pair(0)}${pair(LINE.channels - 1)}`]);
}

export function waterCards(): string {
  const pairs = [0, 2, 4, 6, 8, 10, 12, 15].map(
    (shot) => field(LINE.firstShotPoint + shot, 5) + field(waterDepth(shot * LINE.moveup), 10, 1),
  );
  return deckText(inGroups(pairs, 4).map((group) => `1WATR${group.join('')}`));
}

// Synthetic streamer traces: a wavelet at each arrival's travel time, and noise.

const WATER_VELOCITY = 1480;
const REFRACTOR_VELOCITY = 2050;
const SEABED_REFLECTIVITY = 0.32;

// prettier-ignore
const LAYERS: readonly (readonly [thickness: number, thickening: number, velocity: number, reflectivity: number])[] = [
  [ 70,  0.010, 1680,  0.09],
  [ 85, -0.020, 1800, -0.11],
  [120,  0.015, 2050,  0.20],
  [ 60,  0.000, 2150, -0.08],
  [170, -0.040, 2300,  0.19],
  [ 95,  0.020, 2450, -0.15],
  [210,  0.030, 2700,  0.24],
  [150, -0.020, 2950,  0.12],
  [190,  0.000, 3200, -0.22],
  [160,  0.025, 3450,  0.18],
  [330, -0.010, 3700,  0.14],
];

/** The shares of a layer that its beds take; they make faint reflections inside it. */
const BEDS: readonly number[] = [0.23, 0.21, 0.27, 0.29];
const THIN_BED_REFLECTIVITY = 0.06;

/** Seconds and hertz. */
interface Arrival {
  time: number;
  amplitude: number;
  frequency: number;
}

function reflection(verticalTime: number, velocity: number, offset: number, reflectivity: number): Arrival {
  const time = Math.hypot(verticalTime, offset / velocity);
  // The earth takes the high frequencies first.
  return { time, amplitude: reflectivity / time, frequency: 36 - 9 * verticalTime };
}

function arrivals(offset: number, midpoint: number): Arrival[] {
  const seabed = (2 * waterDepth(midpoint)) / WATER_VELOCITY;
  const found: Arrival[] = [{ time: offset / WATER_VELOCITY, amplitude: 90 / offset, frequency: 30 }];
  // The sea surface turns each multiple over.
  for (const bounces of [1, 2, 3])
    found.push(reflection(bounces * seabed, WATER_VELOCITY, offset, -((-SEABED_REFLECTIVITY) ** bounces)));

  const sine = WATER_VELOCITY / REFRACTOR_VELOCITY;
  const cosine = Math.sqrt(1 - sine ** 2);
  if (offset > (seabed * WATER_VELOCITY * sine) / cosine)
    found.push({ time: offset / REFRACTOR_VELOCITY + seabed * cosine, amplitude: 110 / offset, frequency: 22 });

  let time = seabed;
  let squares = seabed * WATER_VELOCITY ** 2;
  for (const [thickness, thickening, velocity, reflectivity] of LAYERS) {
    const inLayer = (2 * (thickness + thickening * midpoint)) / velocity;
    for (const [bed, share] of BEDS.entries()) {
      const base = bed === BEDS.length - 1;
      time += share * inLayer;
      squares += share * inLayer * velocity ** 2;
      const contrast = base ? reflectivity : THIN_BED_REFLECTIVITY * Math.sin(velocity * share);
      found.push(reflection(time, Math.sqrt(squares / time), offset, contrast));
    }
  }
  return found;
}

function ricker(time: number, frequency: number): number {
  const square = (Math.PI * frequency * time) ** 2;
  return square > 30 ? 0 : (1 - 2 * square) * Math.exp(-square);
}

function shotTrace(shot: number, channel: number, random: () => number): number[] {
  const offset = offsetOf(channel);
  const events = arrivals(offset, shot * LINE.moveup - offset / 2);
  const sensitivity = 0.92 + 0.16 * random();
  // Swell shakes a few neighbouring channels, and travels down the cable from shot to shot.
  const swell = 0.02 * bell(channel - ((31 + 5 * shot) % LINE.channels), 1.2);
  const phase = 2 * Math.PI * random();
  let noise = 0;
  let before = 0;
  return Array.from({ length: LINE.sampleCount }, (_, sample) => {
    const time = (sample * LINE.interval) / 1000;
    // A damped resonance keeps the noise in the seismic band.
    [noise, before] = [1.1 * noise - 0.55 * before + random() - 0.5, noise];
    const signal = events.reduce((sum, event) => sum + event.amplitude * ricker(time - event.time, event.frequency), 0);
    return 1000 * (sensitivity * signal + 0.012 * noise + swell * Math.sin(2 * Math.PI * 4 * time + phase));
  });
}

// The marine line as it would come off the boat: SEG-Y with field record and channel numbers, and no geometry.

const TEXT_HEADER = [
  'SYNTHETIC MARINE SHOTS, A SAMPLE THAT COMES WITH USP. NO GEOMETRY APPLIED',
  `${LINE.shots} SHOTS FROM SP ${LINE.firstShotPoint}, EVERY ${LINE.moveup} M`,
  `${LINE.channels} GROUPS OF ${LINE.groupInterval} M, OFFSETS ${offsetOf(0)} TO ${offsetOf(LINE.channels - 1)} M, CHANNEL 1 NEAREST`,
  `${LINE.sampleCount} SAMPLES AT ${LINE.interval} MS. FIELD RECORD IN BYTES 9-12, CHANNEL IN 13-16`,
];

const SORTED_AS_RECORDED = 1;

export function shotsFile(): Buffer {
  const { shots, channels, sampleCount, interval } = LINE;
  const header: LineHeader = { sampleCount, interval, start: 0, tracesPerRecord: channels, words: {}, history: [] };
  const { layout, initialize, stamp, encodeHeader } = createSegy(
    { header, content: 'new', geometry: 'line', toPipe: false, recordsChanged: true, map: new Map(), words: new Set() },
    silentHost,
  );
  const count = shots * channels;
  const bytes = Buffer.alloc(count * layout.stride);
  const traces = { bytes, view: viewOf(bytes), stride: layout.stride, count };
  const random = seededRandom(1992);
  for (let trace = 0; trace < count; trace++) {
    const shot = Math.floor(trace / channels);
    const channel = trace % channels;
    const start = trace * layout.stride;
    initialize?.(traces, trace);
    stamp?.(traces, trace);
    // With no coordinates, it has no unit for them.
    bytes.writeInt16BE(0, start + 88);
    for (const { role, offset } of layout.fields)
      if (role === 'sequence') bytes.writeInt32BE(trace + 1, start + offset);
    layout.places.get('PrRcNm')?.set(traces, trace, shot + 1);
    layout.places.get('PrTrNm')?.set(traces, trace, channel + 1);
    shotTrace(shot, channel, random).forEach((value, i) =>
      bytes.writeFloatBE(value, start + layout.sampleOffset + 4 * i),
    );
  }
  const fileHeader = encodeHeader(header, count);
  const ebcdic = usesEbcdic(fileHeader.subarray(0, TEXT_BYTES));
  for (let card = 0; card < 38; card++) writeCard(fileHeader, card, TEXT_HEADER[card] ?? '', ebcdic);
  fileHeader.set([0, SORTED_AS_RECORDED], 3228);
  return Buffer.concat([fileHeader, bytes]);
}
