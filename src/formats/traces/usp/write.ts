import { joinBytes, newBytes } from '../../../core/bytes';
import type { ByteOrder, Created, LineHeader, Opened, Traces, WriteRequest } from '../../../core/codec';
import { codeOf, ENCODINGS, NATIVE_ORDER, plainPlace, viewOf } from '../../../core/fields';
import type { Messages } from '../../../core/host';
import type { Bytes } from '../../../core/platform';
import { blocksOf, FORMAT_CODES, LENGTH_WORD, uspLayout, type Blocks } from './layout';
import { encodeHistory, fitHistory, FixedWords } from './line-header';

function fixedWordsOf({ layout, headerBytes }: Opened): FixedWords {
  return FixedWords.from(headerBytes.subarray(blocksOf(layout).prefix), layout.order);
}

/** Length words after the blocks are read but never written, since the original library does not expect them. */
function blocksToKeep({ layout, headerBytes }: Opened): Blocks {
  const blocks = blocksOf(layout);
  const counted = blocks.prefix + viewOf(headerBytes).getInt32(0, layout.order === 'little');
  return blocks.prefix ? { ...blocks, padding: blocks.padding - (headerBytes.length - counted) } : blocks;
}

export function createUsp(
  { header, description, template, content, toPipe, order: chosen }: WriteRequest,
  messages: Messages,
): Created {
  // The original library takes big-endian files and pipes in the machine's own order, and nothing else.
  const order: ByteOrder = chosen ?? (toPipe ? NATIVE_ORDER : 'big');
  const kept = template && content === 'copied' && codeOf(FORMAT_CODES, template.layout.encoding) !== undefined;
  const blocks: Blocks = kept
    ? { ...blocksToKeep(template), order, sampleCount: header.sampleCount }
    : { order, prefix: 4, sampleCount: header.sampleCount, encoding: ENCODINGS.ieee, padding: 0 };
  const layout = uspLayout(blocks);
  const unit = description?.coordinateUnit;
  if (unit && !template) {
    messages.warn(
      `the coordinate unit (byte 89) is ${unit}, which USP holds only in usp's own word CrdUnt; ` +
        'other programs will take these coordinates for lengths',
    );
  }
  const lengthWord = plainPlace(LENGTH_WORD, order);
  const setLength = (traces: Traces, index: number): void => void lengthWord.set(traces, index, layout.stride - 4);

  function encodeHeader(line: LineHeader): Bytes {
    const fixed = template && content !== 'new' ? fixedWordsOf(template) : FixedWords.blank();
    const entries = fitHistory(line.history, messages);
    const history = encodeHistory(entries, order);
    fixed.setWords(line.words, messages);
    fixed.markUnit(line.words, description?.lengthUnit);
    fixed.setSampling(line);
    fixed.set('NumTrc', line.tracesPerRecord ?? 0);
    fixed.set('NumRec', line.recordCount ?? 0);
    fixed.set('NumSmp', line.sampleCount);
    fixed.set('Format', codeOf(FORMAT_CODES, layout.encoding) ?? 3);
    fixed.set('HlhEnt', entries.length);
    fixed.set('HlhByt', 4 + history.length);
    const bytes = joinBytes([newBytes(blocks.prefix), fixed.toBytes(order), history]);
    if (blocks.prefix) viewOf(bytes).setInt32(0, bytes.length - 4, order === 'little');
    return bytes;
  }

  return {
    layout,
    encodeHeader,
    initialize: blocks.prefix ? setLength : undefined,
    stamp: !blocks.prefix || (kept && layout.stride === template.layout.stride) ? undefined : setLength,
  };
}
