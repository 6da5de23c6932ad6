// A Gaussian along one axis, at a cost that does not grow with its width.
//
// Two Gaussians of σ/√2 in turn make one of σ. After the first, the data are so smooth that nodes σ/1.5 apart carry
// them, to within 2 exp(−π² 1.5² / 2) = 3 × 10⁻⁵ (by Poisson's summation formula). So each sample is spread to the nine
// nodes around it, and later gathered from the same nine. Every weight is positive, so nothing overshoots.

/** Standard deviations at which a Gaussian is cut off. */
const REACH = 4;
const NODES_PER_SIGMA = 1.5;
/** Up to this width, it is no more work to apply the Gaussian itself, with a node at every sample. */
const NARROW = 2.25;
/** Axes up to this length keep their weights, since a cube uses them again and again. */
const REMEMBERED = 2 ** 14;

/** The weights of neighbouring nodes, which add up to 1. */
export interface Band {
  first: number;
  weights: Float64Array;
}

/** The ends are mirrors, half a step beyond the last samples, so that the sum along the axis is kept. */
function reflected(index: number, count: number): number {
  const within = ((index % (2 * count)) + 2 * count) % (2 * count);
  return within < count ? within : 2 * count - 1 - within;
}

export class GaussianAxis {
  readonly nodes: number;
  /** The nodes are the samples themselves, and only the gathering smooths. */
  readonly direct: boolean;
  /** No band has more nodes. */
  readonly widest: number;
  /** Of each pass, in nodes. */
  readonly #sigma: number;
  readonly #reach: number;
  readonly #bands: Band[] = [];

  /** `sigma` is in samples. */
  constructor(
    readonly count: number,
    sigma: number,
  ) {
    // A wider one leaves nothing but the mean.
    const width = count === 1 ? 0 : Math.min(sigma, Math.max(2 * count, NARROW));
    this.direct = width <= NARROW;
    this.nodes = this.direct ? count : Math.ceil((count * NODES_PER_SIGMA) / width);
    this.#sigma = this.direct ? width : (width * Math.SQRT1_2 * this.nodes) / count;
    this.#reach = this.direct ? Math.floor(REACH * width + 0.5) : REACH * this.#sigma;
    this.widest = Math.min(this.nodes, Math.floor(2 * this.#reach) + 2);
  }

  band(sample: number): Band {
    if (this.#bands[sample]) return this.#bands[sample];
    const centre = this.#centre(sample);
    const first = Math.max(0, Math.ceil(centre - this.#reach));
    const weights = new Float64Array(this.lastNode(sample) - first + 1);
    let sum = 0;
    for (let node = Math.ceil(centre - this.#reach); node <= centre + this.#reach; node++) {
      const weight = node === centre ? 1 : Math.exp(-0.5 * ((node - centre) / this.#sigma) ** 2);
      weights[Math.min(weights.length - 1, Math.max(0, reflected(node, this.nodes) - first))] += weight;
      sum += weight;
    }
    for (let k = 0; k < weights.length; k++) weights[k] /= sum;
    if (this.count <= REMEMBERED) this.#bands[sample] = { first, weights };
    return { first, weights };
  }

  lastNode(sample: number): number {
    return Math.min(this.nodes - 1, Math.floor(this.#centre(sample) + this.#reach));
  }

  /** How many samples must have been spread before this one can be gathered. */
  needed(sample: number): number {
    const last = this.lastNode(sample);
    return Math.min(
      this.count,
      this.direct ? last + 1 : Math.floor(((last + this.#reach + 0.5) * this.count) / this.nodes + 0.501),
    );
  }

  #centre(sample: number): number {
    return this.direct ? sample : ((sample + 0.5) * this.nodes) / this.count - 0.5;
  }
}
