// What a plugin is handed, so that it works beside the standalone binary, where there is no package to import.
export { CardError, UsageError, UspError } from '../core/errors';
export { ENCODINGS, plainPlace } from '../core/fields';
export { VERSION } from '../core/version';
export { readCard, tokensOf } from '../formats/cards/columns';
export { asInterpolator } from '../kernels/weights/weigher';
export { withEqualRecords } from '../streams/equal-records';
export { defineCommand } from './run';
export { fileOptions, reportOption, traceOptions } from './shared-options';
