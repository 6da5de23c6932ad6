import type { Registry } from '../../core/registry';
import { chunks } from '../../core/text';
import { detectSegy, openSegy } from './segy/read';
import { createSegy } from './segy/write';
import { decodeCards, TEXT_BYTES } from './segy/text-header';
import { createSu, detectSu, openSu } from './su';
import { detectUsp, openUsp } from './usp/read';
import { createUsp } from './usp/write';

export default function codecs(registry: Registry): void {
  // The first codec is the default output format, and wins a tie in detection.
  registry.add('codec', {
    name: 'usp',
    describe: 'USP, as the FreeUSP programs read and write it',
    extensions: ['.usp'],
    equalRecords: true,
    keepsHistory: true,
    movableWords: false,
    wholeCoordinates: true,
    spacingDecimals: 3,
    emptyTraces: true,
    detect: detectUsp,
    open: openUsp,
    create: createUsp,
  });
  registry.add('codec', {
    name: 'segy',
    describe: 'SEG-Y, revisions 0 to 2.1',
    extensions: ['.sgy', '.segy'],
    equalRecords: false,
    keepsHistory: true,
    movableWords: true,
    textHeader: (bytes) => chunks(decodeCards(bytes.subarray(0, TEXT_BYTES)), 80).map((card) => card.trimEnd()),
    detect: detectSegy,
    open: openSegy,
    create: createSegy,
  });
  registry.add('codec', {
    name: 'su',
    describe: 'Seismic Unix',
    extensions: ['.su'],
    equalRecords: false,
    keepsHistory: false,
    movableWords: true,
    nativeOrder: true,
    detect: detectSu,
    open: openSu,
    create: createSu,
  });
}
