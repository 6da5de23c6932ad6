import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { Gridder } from '../geophysics/gridding/gridder';
import { GRIDDING_KERNELS } from '../kernels/gridding-kernels';
import type { Piece } from '../programs/vi3d/worker-pool';
import type { WorkerSetup } from './grid-thread';
import { useNode } from './platform';

useNode();
const port = parentPort as MessagePort;
const { job, method, kernel, form } = workerData as WorkerSetup;
const gridder = new Gridder({ ...job, method: { ...method, kernel: GRIDDING_KERNELS[kernel] } }, form);

port.on('message', (piece: Piece) => {
  const tally = gridder.fill(piece.first, piece.count, new Uint8Array(piece.buffer));
  port.postMessage({ ...piece, tally }, [piece.buffer]);
});
port.postMessage(undefined);
