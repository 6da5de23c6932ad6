import fc from 'fast-check';
import { SpillBuffer } from '../../src/core/spill-buffer';

test('gives back any part of what was appended, wherever memory ends', () => {
  fc.assert(
    fc.property(fc.nat(40), fc.array(fc.uint8Array()), fc.nat(60), fc.nat(60), (limit, parts, position, length) => {
      const buffer = new SpillBuffer(limit);
      for (const part of parts) buffer.append(part);
      const into = new Uint8Array(length);
      const count = buffer.readSync(into, 0, length, position);
      buffer.close();
      expect([...into.subarray(0, count)]).toEqual(
        parts.flatMap((part) => [...part]).slice(position, position + length),
      );
    }),
  );
});
