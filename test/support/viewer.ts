// Starts `usp view`, and talks to that server as its page does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { ParcelReader } from '../../src/viewer/shared/parcel';
import { USP } from './run';

/** The servers that a test file starts end with it. */
export function viewers({ dir, env }) {
  const running = [];
  afterAll(() => running.forEach((child) => child.kill()));
  return async (args: string[], environment = {}) => {
    const child = spawn(process.execPath, [USP, 'view', ...args], {
      cwd: dir,
      env: { ...env, DISPLAY: undefined, WAYLAND_DISPLAY: undefined, SSH_CONNECTION: 'a test', ...environment },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    running.push(child);
    let stderr = '';
    child.stderr.on('data', (piece) => (stderr += piece));
    const [printed] = await Promise.race([once(child.stdout, 'data'), once(child, 'close')]);
    if (!Buffer.isBuffer(printed)) throw new Error(`usp view ${args.join(' ')} exited ${printed}:\n${stderr}`);
    const address = new URL(String(printed).trim());
    const token = address.searchParams.get('token');

    /** `path` goes as it is, with no token added. */
    const send = (path, { method = 'GET', headers = {}, body = undefined } = {}) =>
      new Promise<{ status: number; headers; bytes: Buffer }>((resolve, reject) => {
        const sent = request(
          { host: '127.0.0.1', port: address.port, path, method, headers, agent: false },
          (response) => {
            response.toArray().then((pieces) => {
              resolve({ status: response.statusCode, headers: response.headers, bytes: Buffer.concat(pieces) });
            }, reject);
          },
        );
        sent.on('error', reject).end(body);
      });
    const ask = async (path, query = {}, body = undefined) => {
      const post = body === undefined ? {} : { method: 'POST', body: JSON.stringify(body) };
      const { bytes } = await send(`${path}?${new URLSearchParams({ ...query, token })}`, post);
      const { result, fault } = Object([...new ParcelReader().add(bytes)].at(-1));
      if (fault) throw new Error(fault);
      return result;
    };
    return { child, address, token, send, ask, stderr: () => stderr };
  };
}
