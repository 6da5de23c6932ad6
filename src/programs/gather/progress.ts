import type { Host } from '../../core/host';
import { TraceReader } from '../../streams/reader';

/** The sum, if every count is known. */
export function total(counts: readonly (number | undefined)[]): number | undefined {
  return counts.includes(undefined) ? undefined : counts.reduce((sum: number, count) => sum + (count ?? 0), 0);
}

/** The same parts, showing one progress line between them instead of one each. */
export function withSharedProgress(parts: readonly TraceReader[], host: Host): TraceReader[] {
  const sizes = parts.map(({ traceCount, layout }) => traceCount && traceCount * layout.stride);
  const show = host.progress('joining', total(sizes));
  let done = 0;
  const shared: Host = {
    warn: (text) => host.warn(text),
    note: (text) => host.note(text),
    list: (text) => host.list(text),
    progress() {
      let own = 0;
      return (bytes) => {
        done += bytes - own;
        show(done);
        own = bytes;
      };
    },
  };
  return parts.map((part) => new TraceReader({ ...part.parts, host: shared }));
}
