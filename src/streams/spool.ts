import type { Host } from '../core/context';
import { readFullySync, Scratch } from '../node/descriptors';
import type { Sink } from '../node/sinks';

/** Holds a stream's bytes on disk until its header is known. */
export class Spool {
  readonly #scratch: Scratch = new Scratch();
  #length: number = 0;

  async write(...parts: Uint8Array[]): Promise<void> {
    await this.#scratch.write(parts, this.#length);
    for (const { length } of parts) this.#length += length;
  }

  async drainTo(sink: Sink, host: Host): Promise<void> {
    const progress = host.progress('writing', this.#length);
    const buffer = Buffer.allocUnsafeSlow(2 ** 20);
    for (let at = 0; at < this.#length; at += buffer.length) {
      await sink.write(buffer.subarray(0, readFullySync(this.#scratch.fd, buffer, 0, buffer.length, at)));
      progress(at);
    }
    this.#scratch.close();
  }
}
