import type { ParameterTable, Values } from '../../core/parameters';
import { PICK_PARAMETERS } from '../../formats/picks/read';
import { CONVERSION_PARAMETERS } from '../../geophysics/velocity/choice';
import { SURFACE_MEANING_PARAMETERS } from '../../streams/surface-meaning';
import { METHOD_PARAMETERS } from './method-parameters';

const INDEX = { type: 'integer', min: -(2 ** 31), max: 2 ** 31 - 1 } as const;
const CELL = { type: 'number', min: 1e-6, max: 1e9 } as const;

export const VI3D_PARAMETERS = {
  minLi: INDEX,
  maxLi: INDEX,
  minDi: INDEX,
  maxDi: INDEX,
  liStep: { ...INDEX, min: 0 },
  diStep: { ...INDEX, min: 0 },
  cellX: CELL,
  cellY: CELL,
  cellPerStep: { type: 'flag' },
  tie: { type: 'texts' },
  crs: { type: 'text' },
  ...METHOD_PARAMETERS,
  ...CONVERSION_PARAMETERS,
  lengthUnit: { type: 'text', choices: ['m', 'ft'] },
  length: { type: 'number', above: 0 },
  outputInterval: { type: 'number', min: 0.001, max: 2e6 },
  ...PICK_PARAMETERS,
  ...SURFACE_MEANING_PARAMETERS,
  firstRecordNumber: INDEX,
  recordStep: INDEX,
  firstTraceNumber: INDEX,
  traceStep: INDEX,
  crossValidate: { type: 'flag' },
  reference: { type: 'flag' },
} as const satisfies ParameterTable;

export type Vi3dParameters = Values<typeof VI3D_PARAMETERS> & {
  threads?: number;
  slice?: number;
  cdpsPerLine?: number;
};

export type LineLimits = Pick<Vi3dParameters, 'minLi' | 'maxLi' | 'liStep' | 'minDi' | 'maxDi' | 'diStep'>;
export type CellSizes = Pick<Vi3dParameters, 'cellX' | 'cellY' | 'cellPerStep'>;
export type AxisChoices = Pick<Vi3dParameters, 'length' | 'outputInterval' | 'crossValidate'>;
export type TraceNumbers = Pick<Vi3dParameters, 'firstRecordNumber' | 'recordStep' | 'firstTraceNumber' | 'traceStep'>;
