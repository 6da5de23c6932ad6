// The parameters that say how the controls are weighted.
import type { ParameterTable } from '../../core/parameters';

export const METHOD_PARAMETERS = {
  radius: { type: 'number', above: 0, min: 1e-100, max: 1e100, keywords: ['auto'] },
  minControls: { type: 'integer', min: 1, default: 5 },
  exponent: { type: 'number', min: -1e6, max: 1e6 },
  cosine: { type: 'flag' },
  kernel: { type: 'text' },
  noise: { type: 'number', min: 0, max: 100, keywords: ['auto'] },
  align: { type: 'flag' },
  velocityScale: { type: 'number', above: 0, max: 1e9, default: 100 },
} as const satisfies ParameterTable;
