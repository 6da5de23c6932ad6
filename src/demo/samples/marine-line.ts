// Marine lines of any size, with their true velocities. Rays are traced through the layers below each midpoint, which
// are taken as flat there. Metres, m/s and ms.
import { seededRandom } from './shapes';

const MARINE_LINE = {
  seed: 1,
  shots: 60,
  channels: 96,
  groupInterval: 25,
  /** The fold is channels × groupInterval / (2 × shotInterval). */
  shotInterval: 25,
  nearOffset: 125,
  sampleCount: 900,
  interval: 4,
  /** At the first shot and at the last. */
  waterDepth: [300, 420] as readonly [number, number],
  waterVelocity: 1490,
  layers: 55,
  /** Of the lowest layer's base, below the sea bed. */
  depth: 4600,
  /** The trend is v = topVelocity + gradient × depth below the sea bed. */
  topVelocity: 1620,
  gradient: 0.55,
  /** The height of the folds at depth, and their wavelength. */
  relief: 60,
  wavelength: 6000,
  /** The peak of the Ricker wavelet in Hz, and the turn of its phase in degrees. */
  frequency: 25,
  phase: 0,
  seaBedReflectivity: 0.3,
  /** The share that the sea surface sends down again; 0 for no multiples. */
  multiples: 1,
  /** Its RMS, over that of the primaries below the sea bed. */
  noise: 1,
  /** Reflections and noise fade as time to this power. */
  spreading: 0,
};

export type MarineSettings = typeof MARINE_LINE;

interface Layer {
  /** Below the sea bed, away from the folds. */
  base: number;
  velocity: number;
  reflectivity: number;
  /** How its reflection changes with sin² of the angle. */
  avo: number;
  /** Of its changes along the line. */
  phase: number;
}

/** The offset and time of each ray of a fan, down to each boundary and back. The sea bed is boundary 0. */
interface Fan {
  offsets: Float32Array;
  times: Float32Array;
  /** How many rays reach each boundary. */
  rays: number[];
  velocities: number[];
}

const RAYS = 128;
const BOUNCES = { seaBed: 5, pegLegs: 2 };
/** The wavelet is tabled at this many delays between two samples. */
const DELAYS = 32;
const NOISE_SAMPLES = 2 ** 16;

function makeLayers(settings: MarineSettings, random: () => number): Layer[] {
  const shares = Array.from({ length: settings.layers }, (_, k) => (0.3 + random()) * (1 + (2 * k) / settings.layers));
  const total = shares.reduce((sum, share) => sum + share, 0);
  let base = 0;
  let stray = 0;
  return shares.map((share) => {
    const thickness = (share * settings.depth) / total;
    base += thickness;
    // Runs of layers are slower or faster than the trend, which makes inversions.
    stray = 0.6 * stray + 0.2 * (random() - 0.5);
    return {
      base,
      velocity:
        (settings.topVelocity + settings.gradient * (base - thickness / 2)) * (1 + stray * Math.min(1, base / 400)),
      reflectivity: (0.02 + 0.12 * random() ** 2) * (random() < 0.55 ? 1 : -1),
      avo: 3 * (random() - 0.6),
      phase: 2 * Math.PI * random(),
    };
  });
}

/** A Ricker wavelet from its spectrum, so that its phase can be turned. Row d is delayed by d / DELAYS of a sample. */
function waveletTable({ frequency, phase, interval }: MarineSettings, half: number): Float32Array[] {
  const ratios = Array.from({ length: 48 }, (_, k) => (k + 0.5) / 16).filter((f) => f * frequency * interval < 500);
  const weights = ratios.map((ratio) => ratio ** 2 * Math.exp(-(ratio ** 2)));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return Array.from({ length: DELAYS + 1 }, (_, delay) =>
    Float32Array.from({ length: 2 * half + 1 }, (_, i) => {
      const angle = (2 * Math.PI * frequency * (i - half - delay / DELAYS) * interval) / 1000;
      const at = (sum: number, ratio: number, k: number): number =>
        sum + weights[k] * Math.cos(ratio * angle + (phase * Math.PI) / 180);
      return ratios.reduce(at, 0) / total;
    }),
  );
}

/** White noise through the wavelet, with an RMS of 1. */
function bandLimitedNoise(wavelet: Float32Array, count: number, random: () => number): Float32Array {
  const white = Float32Array.from({ length: count + wavelet.length }, () => random() - 0.5);
  const scale = Math.sqrt(12 / wavelet.reduce((sum, value) => sum + value ** 2, 0));
  const noise = new Float32Array(count);
  for (let i = 0; i < count; i++) {
    let sum = 0;
    for (let k = 0; k < wavelet.length; k++) sum += wavelet[k] * white[i + k];
    noise[i] = scale * sum;
  }
  return noise;
}

/** x is 0 at the first shot and grows the way the boat goes. Shots and channels count from 0, and channel 0 is nearest. */
export class MarineLine {
  readonly settings: MarineSettings;
  readonly #layers: Layer[];
  readonly #foldPhase: number;
  readonly #half: number;
  readonly #wavelets: Float32Array[];
  readonly #noise: Float32Array;
  readonly #noiseLevels: Float32Array;
  readonly #fans = new Map<number, Fan>();

  constructor(changes: Partial<MarineSettings> = {}) {
    const settings = (this.settings = { ...MARINE_LINE, ...changes });
    const { seed, frequency, interval, sampleCount, noise } = settings;
    const random = seededRandom(1 + ((7919 * seed * seed + 104729 * seed) % 2147483646));
    this.#layers = makeLayers(settings, random);
    this.#foldPhase = 2 * Math.PI * random();
    this.#half = Math.ceil(1400 / frequency / interval);
    this.#wavelets = waveletTable(settings, this.#half);
    this.#noise = bandLimitedNoise(this.#wavelets[0], NOISE_SAMPLES + sampleCount, random);

    const reflectors = this.reflectors(0);
    const energy = this.#wavelets[0].reduce((sum, value) => sum + value ** 2, 0);
    const squares = this.#layers.reduce((sum, { reflectivity }) => sum + reflectivity ** 2, 0);
    const samples = (reflectors[reflectors.length - 1].time - reflectors[0].time) / interval;
    const level = noise * Math.sqrt((energy * squares) / samples);
    this.#noiseLevels = Float32Array.from(
      { length: sampleCount },
      (_, i) => level * this.#fading(Math.max(i * interval, reflectors[0].time)),
    );
  }

  offsetOf(channel: number): number {
    return this.settings.nearOffset + channel * this.settings.groupInterval;
  }

  midpointOf(shot: number, channel: number): number {
    return shot * this.settings.shotInterval - this.offsetOf(channel) / 2;
  }

  /** CDPs are half a group apart, and CDP 1 lies under the far channel of the first shot. */
  cdpAt(x: number): number {
    return 1 + Math.round((x - this.xOfCdp(1)) / (this.settings.groupInterval / 2));
  }

  xOfCdp(cdp: number): number {
    return this.midpointOf(0, this.settings.channels - 1) + ((cdp - 1) * this.settings.groupInterval) / 2;
  }

  waterDepth(x: number): number {
    const { waterDepth, shots, shotInterval } = this.settings;
    const along = x / (Math.max(1, shots - 1) * shotInterval);
    return waterDepth[0] + ((waterDepth[1] - waterDepth[0]) * (1 + Math.tanh(3 * along - 1.5))) / 2;
  }

  /** The sea bed and then each layer's base, with its vertical time and the velocities above it. */
  reflectors(x: number): { depth: number; time: number; velocity: number; rms: number }[] {
    const { relief, wavelength, waterVelocity, waterDepth, depth: deepest } = this.settings;
    const water = this.waterDepth(x);
    const angle = (2 * Math.PI * x) / wavelength;
    const fold = relief * Math.sin(angle + this.#foldPhase);
    const meanWater = (waterDepth[0] + waterDepth[1]) / 2;
    const column = this.#layers.map(({ base, velocity, phase }) => {
      // The shallow layers follow the sea bed, and the deep ones the folds.
      const deep = 1 - Math.exp((-4 * base) / deepest);
      return {
        depth: base + water + deep * (meanWater - water + fold) + 0.002 * base * Math.sin(0.7 * angle + phase),
        velocity: velocity * (1 + 0.02 * Math.sin(0.6 * angle + this.#foldPhase) + 0.02 * Math.sin(angle + phase)),
      };
    });
    let [top, time, squares] = [0, 0, 0];
    return [{ depth: water, velocity: waterVelocity }, ...column].map(({ depth, velocity }) => {
      const thickness = Math.max(1, depth - top);
      top += thickness;
      time += (2000 * thickness) / velocity;
      squares += 2000 * thickness * velocity;
      return { depth: top, time, velocity, rms: Math.sqrt(squares / time) };
    });
  }

  /** The true RMS velocity at each time. */
  rmsAt(x: number, times: readonly number[]): number[] {
    const reflectors = this.reflectors(x);
    return times.map((time) => {
      const base = reflectors.find((each) => each.time >= time) ?? reflectors[reflectors.length - 1];
      if (base === reflectors[0]) return base.velocity;
      return Math.sqrt((base.rms ** 2 * base.time + base.velocity ** 2 * (time - base.time)) / time);
    });
  }

  /** The same whatever the order in which traces are asked for. */
  trace(shot: number, channel: number, into: Float32Array = new Float32Array(this.settings.sampleCount)): Float32Array {
    const { waterVelocity, seaBedReflectivity, multiples, channels, seed } = this.settings;
    const offset = this.offsetOf(channel);
    const fan = this.#fanAt(this.midpointOf(shot, channel));
    const random = seededRandom(1 + (Math.imul(1 + shot * channels + channel + 65537 * seed, 0x9e3779b1) >>> 2));
    const [one, two, three] = [0, 1, 2].map(() => Math.floor(NOISE_SAMPLES * ((4099 * random()) % 1)));
    const noise = this.#noise;
    for (let i = 0; i < into.length; i++)
      into[i] = (this.#noiseLevels[i] * (noise[one + i] + noise[two + i] - noise[three + i])) / Math.sqrt(3);

    this.#add(into, (1000 * offset) / waterVelocity, 150 / (100 + offset));
    // The sea surface turns each multiple over. A peg-leg may take its bounces at either end.
    const bounce = -multiples * seaBedReflectivity;
    for (let extra = 0; extra <= (multiples && BOUNCES.seaBed); extra++)
      this.#reflect(into, fan, offset, 0, extra, seaBedReflectivity * bounce ** extra, 0.5);
    this.#layers.forEach(({ reflectivity, avo }, k) => {
      for (let extra = 0; extra <= (multiples && BOUNCES.pegLegs); extra++)
        this.#reflect(into, fan, offset, k + 1, extra, reflectivity * (extra + 1) * bounce ** extra, avo);
    });
    return into;
  }

  #fading(time: number): number {
    return this.settings.spreading === 0 ? 1 : (1000 / time) ** this.settings.spreading;
  }

  /** In ms/m. */
  #slowness(ray: number): number {
    return (1000 * ray) / RAYS / this.settings.waterVelocity;
  }

  #fanAt(x: number): Fan {
    const known = this.#fans.get(x);
    if (known) return known;
    const reflectors = this.reflectors(x);
    const [offsets, times] = [0, 1].map(() => new Float32Array(reflectors.length * RAYS));
    let count = RAYS;
    const rays = reflectors.map(({ depth, velocity }, k) => {
      const path = 2 * (depth - (reflectors[k - 1]?.depth ?? 0));
      while ((this.#slowness(count - 1) * velocity) / 1000 > 0.9995) count--;
      for (let ray = 0, at = k * RAYS; ray < count; ray++, at++) {
        const sine = (this.#slowness(ray) * velocity) / 1000;
        const length = path / Math.sqrt(1 - sine * sine);
        offsets[at] = (k && offsets[at - RAYS]) + length * sine;
        times[at] = (k && times[at - RAYS]) + (1000 * length) / velocity;
      }
      return count;
    });
    const fan = { offsets, times, rays, velocities: reflectors.map(({ velocity }) => velocity) };
    if (this.#fans.size > 3 * this.settings.channels) this.#fans.clear();
    this.#fans.set(x, fan);
    return fan;
  }

  /** The reflection from one boundary, with `extra` trips through the water. */
  #reflect(
    into: Float32Array,
    fan: Fan,
    offset: number,
    boundary: number,
    extra: number,
    size: number,
    avo: number,
  ): void {
    const { offsets, times } = fan;
    const row = boundary * RAYS;
    let [low, high] = [0, fan.rays[boundary] - 1];
    if (offsets[row + high] + extra * offsets[high] < offset) return;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (offsets[row + middle] + extra * offsets[middle] <= offset) low = middle;
      else high = middle;
    }
    const near = offsets[row + low] + extra * offsets[low];
    const span = offsets[row + high] + extra * offsets[high] - near;
    const early = times[row + low] + extra * times[low];
    const delay = times[row + high] + extra * times[high] - early;
    // A cubic between the two rays, since dt/dx is each one's slowness.
    const u = (offset - near) / span;
    const bend = (1 - u) * (this.#slowness(low) * span - delay) - u * (this.#slowness(high) * span - delay);
    const time = early + u * (delay + (1 - u) * bend);
    const sine = (this.#slowness(low + u) * fan.velocities[boundary]) / 1000;
    this.#add(into, time, size * (1 + avo * sine * sine) * Math.sqrt(1 - sine ** 8) * this.#fading(time));
  }

  #add(into: Float32Array, time: number, amplitude: number): void {
    const place = time / this.settings.interval;
    const whole = Math.floor(place);
    const wavelet = this.#wavelets[Math.round(DELAYS * (place - whole))];
    const first = whole - this.#half;
    const end = Math.min(wavelet.length, into.length - first);
    for (let i = Math.max(0, -first); i < end; i++) into[first + i] += amplitude * wavelet[i];
  }
}

/** The line as SEG-Y in shot order, with CDPs, offsets and coordinates: its file header, and then each shot. */
export function* marineSegy(line: MarineLine): Generator<Buffer> {
  const { shots, channels, sampleCount, interval, shotInterval } = line.settings;
  const header = Buffer.alloc(3600).fill(' ', 0, 3200);
  for (let card = 0; card < 40; card++) header.write(`C${String(card + 1).padStart(2)}`, 80 * card);
  // By byte: traces a shot, the interval, the samples, IEEE floats, as recorded, metres, revision 1, one trace length.
  const words = {
    3213: channels,
    3217: 1000 * interval,
    3221: sampleCount,
    3225: 5,
    3229: 1,
    3255: 1,
    3501: 256,
    3503: 1,
  };
  for (const [byte, value] of Object.entries(words)) header.writeUInt16BE(value, Number(byte) - 1);
  yield header;

  const samples = new Float32Array(sampleCount);
  const stride = 240 + samples.byteLength;
  const easting = (x: number): number => Math.round(100 * (500_000 + x));
  const northing = 100 * 6_000_000;
  for (let shot = 0; shot < shots; shot++) {
    const record = Buffer.alloc(channels * stride);
    for (let channel = 0; channel < channels; channel++) {
      const trace = record.subarray(channel * stride, (channel + 1) * stride);
      const [source, offset] = [shot * shotInterval, line.offsetOf(channel)];
      const longs = {
        ...{ 1: 1 + shot * channels + channel, 9: shot + 1, 13: channel + 1, 17: shot + 101 },
        ...{ 21: line.cdpAt(line.midpointOf(shot, channel)), 37: Math.round(offset) },
        ...{ 73: easting(source), 77: northing, 81: easting(source - offset), 85: northing },
      };
      const shorts = { 29: 1, 71: -100, 89: 1, 115: sampleCount, 117: 1000 * interval };
      for (const [byte, value] of Object.entries(longs)) trace.writeInt32BE(value, Number(byte) - 1);
      for (const [byte, value] of Object.entries(shorts)) trace.writeInt16BE(value, Number(byte) - 1);
      trace.set(new Uint8Array(line.trace(shot, channel, samples).buffer), 240);
      trace.subarray(240).swap32();
    }
    yield record;
  }
}
