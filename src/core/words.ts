// Commands name header words as USP does, whatever the file's format. Offsets count from 0, after a block's length word.
import { UsageError } from './errors';
import { didYouMean } from './text';

/** A number in place of the type is a count of characters. */
// prettier-ignore
export const LINE_TABLE = [
  ['EqpCod',   0, 1],
  ['CrwNam',   1, 6],
  ['DatTyp',   7, 1],
  ['PrcNam',  10, 10],
  ['PrcDat',  24, 8],
  ['OACLin',  32, 8],
  ['JobNum',  40, 8],
  ['IndAdj',  66, 'i16'],
  ['OpGrFl',  68, 'i16'],
  ['SrtTyp',  72, 2],
  ['CDPFld',  74, 'i16'],
  ['GrpInt',  76, 4],
  ['Dy1000',  80, 'i32'],
  ['MxSPEl',  84, 'i16'],
  ['MnSPEl',  86, 'i16'],
  ['MxRSEL',  88, 'i16'],
  ['MnRSEL',  90, 'i16'],
  ['MxGrEl',  92, 'i16'],
  ['MnGrEl',  94, 'i16'],
  ['MxTrSt',  96, 'i16'],
  ['MnTrSt',  98, 'i16'],
  ['LinDir', 100, 4],
  ['AERcPr', 104, 'i32'],
  ['OrNTRC', 108, 'i16'],
  ['OrNREC', 110, 'i16'],
  ['MutVel', 112, 'f32'],
  ['ZDMuTm', 116, 'i16'],
  ['IntInc', 118, 'i16'],
  ['WatVel', 120, 'i32'],
  ['MxShDp', 124, 'i16'],
  ['MnShDp', 126, 'i16'],
  ['MxUHTm', 128, 'i16'],
  ['MnUHTm', 130, 'i16'],
  ['MxTrOf', 132, 'i16'],
  ['MnTrOf', 134, 'i16'],
  ['RATTrc', 136, 'i16'],
  ['RATFld', 138, 'i16'],
  ['UnitFl', 140, 'i16'],
  ['FrstSP', 142, 'i16'],
  ['DpN1SP', 144, 'i16'],
  ['NmDpIn', 146, 'i16'],
  ['StWdFl', 148, 'i16'],
  ['DptInt', 150, 'i16'],
  ['Dx1000', 152, 'i32'],
  ['Dz1000', 156, 'i32'],
  ['NTrLnS', 164, 'i32'],
  ['PltDir', 168, 'i16'],
  ['LgRfEl', 170, 'i16'],
  ['MnLnIn', 172, 'i16'],
  ['MxLnIn', 174, 'i16'],
  ['MnDpIn', 176, 'i16'],
  ['MxDpIn', 178, 'i16'],
  ['ILClIn', 180, 'f32'],
  ['CLClIn', 184, 'f32'],
  ['ReSpFm', 188, 'i16'],
  ['VlFnRF', 190, 'i16'],
  ['LinNam', 196, 8],
  ['MutFlg', 204, 'i16'],
  ['SpBiFl', 208, 'i16'],
  ['NmSpMi', 224, 'f32'],
  ['MinVel', 600, 'i16'],
  ['MaxVel', 602, 'i16'],
  ['HrzNul', 690, 'f32'],
  ['T_Unit', 694, 'i16'],
  ['VelTyp', 716, 'i16'],
  // usp's own, at the unused end of the header; see description.ts.
  ['CrdUnt', 988, 'i16'],
  ['AxsDom', 992, 'i16'],
  ['SmpKnd', 994, 'i16'],
  ['EPSGCd', 996, 'f32'],
] as const;

/** The words that say how the traces are laid out; only the codec touches them. */
// prettier-ignore
export const SHAPE_TABLE = {
  NumTrc: [  48, 'i32'],
  NumRec: [  52, 'i32'],
  SmpInt: [  56, 'i32'],
  NumSmp: [  60, 'i32'],
  Format: [  64, 'i16'],
  TmMsFS: [ 160, 'f32'],
  UnitSc: [ 696, 'f32'],
  SmpFlt: [ 700, 'f32'],
  UnitMk: [ 990, 'i16'],
  HlhEnt: [1000, 'u16'],
  HlhByt: [1002, 'u16'],
} as const;

/** TVPT01, TVPV01 … TVPT20, TVPV20. */
const TIME_VELOCITY_PAIRS = Array.from({ length: 40 }, (_, i) => {
  const name: `TVP${'T' | 'V'}${string}` = `TVP${i % 2 ? 'V' : 'T'}${String((i >> 1) + 1).padStart(2, '0')}`;
  return [name, 100 + 2 * i, 'i16'] as const;
});

// prettier-ignore
export const TRACE_TABLE = [
  ['SGRNum',   0, 'i16'],
  ['SGRAmp',   2, 'i16'],
  ['SGRDat',   4, 'i32'],
  ['FlReFN',   8, 'i16'],
  ['FlStNm',  10, 'i16'],
  ['PREPIn',  12, 'i16'],
  ['InStUn',  14, 'i16'],
  ['InStAp',  16, 'i16'],
  ['PREPRc',  18, 'i16'],
  ['RcStUn',  20, 'i16'],
  ['RcStAp',  22, 'i16'],
  ['ToStAp',  24, 'i16'],
  ['ToTmAA',  26, 'i16'],
  ['ToStUn',  28, 'i16'],
  ['ToTmAU',  30, 'i16'],
  ['SrComp',  32, 'i16'],
  ['RcComp',  34, 'i16'],
  ['SrStat',  36, 'i16'],
  ['RcStat',  38, 'i16'],
  ['TrHdID',  40, 'i16'],
  ['SrRcAz',  42, 'i16'],
  ['SrPtXC',  44, 'i32'],
  ['SrPtYC',  48, 'i32'],
  ['RcPtXC',  52, 'i32'],
  ['RcPtYC',  56, 'i32'],
  ['SrRcMX',  60, 'i32'],
  ['SrRcMY',  64, 'i32'],
  ['CDPBCX',  68, 'i32'],
  ['CDPBCY',  72, 'i32'],
  ['InTrCn',  76, 'i32'],
  ['FlDtEl',  80, 'i16'],
  ['MulSkw',  82, 'i16'],
  ['PerSPO',  84, 'i16'],
  ['InlSPO',  86, 'i16'],
  ['TiLiI1',  88, 'i16'],
  ['TiLiI2',  90, 'i16'],
  ['TiLiI3',  92, 'i16'],
  ['TiLiI4',  94, 'i16'],
  ['TiLiI5',  96, 'i16'],
  ['TiLiI6',  98, 'i16'],
  ...TIME_VELOCITY_PAIRS,
  ['RedVel', 180, 'i16'],
  ['RedTim', 182, 'i16'],
  ['VPick1', 184, 'i16'],
  ['VPick2', 186, 'i16'],
  ['LRcCDP', 188, 'i16'],
  ['CabDep', 190, 'i16'],
  ['WDepDP', 192, 'i16'],
  ['DPOPer', 194, 'i16'],
  ['ShtDep', 196, 'i16'],
  ['UphlTm', 198, 'i16'],
  ['DpPtLt', 200, 'i32'],
  ['DpPtLn', 204, 'i32'],
  ['FoldNm', 208, 'i16'],
  ['RecNum', 210, 'i16'],
  ['TrcNum', 212, 'i16'],
  ['SrcPnt', 214, 'i16'],
  ['SrcLoc', 216, 'i16'],
  ['PrRcNm', 218, 'i16'],
  ['PrTrNm', 220, 'i16'],
  ['SrPtEl', 222, 'i16'],
  ['SrPrLt', 224, 'i32'],
  ['SrPrLn', 228, 'i32'],
  ['DstUsg', 232, 'i16'],
  ['RecInd', 234, 'i16'],
  ['DstSgn', 236, 'i16'],
  ['GrpElv', 238, 'i16'],
  ['LinInd', 240, 'i16'],
  ['DphInd', 242, 'i16'],
  ['DePtEl', 244, 'i16'],
  ['RfSrEl', 246, 'i16'],
  ['StaCor', 248, 'i16'],
  ['DatShf', 250, 'i16'],
  ['SoPtNm', 252, 'i16'],
  ['SoPtAl', 254, 'char'],
  ['SoPtBi', 255, 'char'],
] as const;

export type LineWord = (typeof LINE_TABLE)[number][0];
export type TraceWord = (typeof TRACE_TABLE)[number][0];

/** Words that hold a value. Counts and sampling are members of the line header itself. */
export type LineWords = Partial<Record<LineWord, number | string>>;

export const TRACE_WORDS: readonly TraceWord[] = TRACE_TABLE.map(([name]) => name);
export const LINE_WORDS: readonly LineWord[] = LINE_TABLE.map(([name]) => name);

/** StaCor of a dead trace. */
export const DEAD = 30000;

/** The proper spelling of a word typed in any case. */
export function wordNamed<Word extends string>(typed: string, words: readonly Word[], where: string): Word {
  const word = words.find((name) => name.toLowerCase() === typed.toLowerCase());
  if (word) return word;
  throw new UsageError(`there is no header word "${typed}"`, {
    where,
    hint: didYouMean(typed, words) ?? 'Words go by their USP names, such as LinInd, DphInd and DstSgn.',
  });
}

export function numberWord(words: LineWords, name: LineWord): number {
  const value = words[name];
  return typeof value === 'number' ? value : 0;
}

/** SEG-Y's codes for time breaks, water breaks, gun signatures, vibrator signals and the like. */
export const isAuxiliaryCode = (code: number): boolean =>
  code === -1 || (code >= 4 && code <= 10) || (code >= 18 && code <= 23);
