// What a thread runs. The build joins it to each NAME.task.ts.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import type { Answer, Task } from '../core/task';
import { useNode } from './platform';

/** @public */
export function serve(task: Task<unknown, unknown, unknown>): void {
  useNode();
  const port = parentPort as MessagePort;
  const work = task.prepare(workerData);
  port.on('message', ({ piece, buffer }: { piece: unknown; buffer: ArrayBuffer }) => {
    const answer: Answer = { buffer };
    try {
      answer.result = work(piece, buffer);
    } catch {
      answer.failed = true;
    }
    port.postMessage(answer, [buffer]);
  });
  port.postMessage(undefined);
}
