// What may be done to a trace before its moveout: a band-pass filter, and then automatic gain control.
import FFT from 'fft.js';

export interface Conditioning {
  /** The length of the gain's window, in ms. */
  agc?: number;
  /** In Hz: the filter rises from the first to the second, and falls from the third to the fourth. */
  bandpass?: readonly [number, number, number, number];
}

/** Changes a trace in place. */
type Step = (trace: Float32Array) => void;

/** The share of a slope's height at `along` of its width: a squared sine, which rings less than a straight line. */
const slope = (along: number): number => (along >= 1 ? 1 : along > 0 ? Math.sin((Math.PI / 2) * along) ** 2 : 0);

/** Zero phase. The Hartley transform is its own inverse and keeps to real numbers, so it takes half the work. */
function bandpass([f1, f2, f3, f4]: NonNullable<Conditioning['bandpass']>, count: number, step: number): Step {
  // The zeros after the trace keep its end from ringing into its start.
  const size = 2 ** Math.ceil(Math.log2(1.25 * count + 16));
  const fft = new FFT(size);
  const [values, spectrum] = [new Float64Array(size), new Float64Array(2 * size)];
  const gains = values.map((_, k) => {
    const hertz = (1000 * Math.min(k, size - k)) / (size * step);
    return (
      ((hertz >= f2 ? 1 : slope((hertz - f1) / (f2 - f1))) * (hertz <= f3 ? 1 : slope((f4 - hertz) / (f4 - f3)))) / size
    );
  });
  const hartley = (): void => {
    fft.realTransform(spectrum, values);
    values[0] = spectrum[0];
    for (let k = 1; k <= size / 2; k++) {
      values[k] = spectrum[2 * k] - spectrum[2 * k + 1];
      values[size - k] = spectrum[2 * k] + spectrum[2 * k + 1];
    }
  };
  return (trace) => {
    // What is muted at either end stays muted.
    const first = Math.max(0, trace.findIndex(Boolean));
    const end = trace.findLastIndex(Boolean) + 1;
    values.fill(0, count).set(trace);
    hartley();
    for (let k = 0; k < size; k++) values[k] *= gains[k];
    hartley();
    trace.set(values.subarray(first, end), first);
  };
}

/**
 * Divides each sample by the RMS of the window around it. A window is the end of one block and the start of the next
 * (van Herk, 1992), so nothing is ever subtracted, and a strong event leaves no error in the weak ones below it.
 */
function gainControl(window: number, count: number, step: number): Step {
  const half = Math.max(1, Math.min(count, Math.round(window / step / 2)));
  const width = 2 * half + 1;
  const length = width * Math.ceil((count + 2 * half) / width + 1);
  const [squares, toEnd, fromStart] = [0, 1, 2].map(() => new Float64Array(length));
  return (trace) => {
    for (let j = 0; j < count; j++) squares[half + j] = trace[j] * trace[j];
    for (let block = 0; block < length; block += width) {
      for (let k = 0, before = 0, after = 0; k < width; k++) {
        fromStart[block + k] = before;
        before += squares[block + k];
        toEnd[block + width - 1 - k] = after += squares[block + width - 1 - k];
      }
    }
    for (let j = 0; j < count; j++) {
      const energy = toEnd[j] + fromStart[j + width];
      const held = Math.min(count - 1, j + half) - Math.max(0, j - half) + 1;
      if (energy > 0) trace[j] *= Math.sqrt(held / energy);
    }
  };
}

/** For traces of `count` samples, `step` ms apart. It does nothing where nothing is asked for. */
export function conditioner(wanted: Conditioning, { count, step }: { count: number; step: number }): Step {
  const filter = wanted.bandpass && bandpass(wanted.bandpass, count, step);
  const gain = wanted.agc ? gainControl(wanted.agc, count, step) : undefined;
  return (trace) => {
    filter?.(trace);
    gain?.(trace);
  };
}
