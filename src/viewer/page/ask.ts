// Questions to the server.
import { useEffect, useState } from 'preact/hooks';
import { ParcelReader } from '../shared/parcel';
import type { Answer } from '../shared/protocol';

type Query = Record<string, string | number | undefined>;

export interface Progress {
  stage: string;
  share?: number;
}

/** Every request needs the token that the page's own address holds. */
export function addressOf(path: string, query: Query = {}): string {
  const search = new URLSearchParams({ token: new URLSearchParams(location.search).get('token') ?? '' });
  for (const [key, value] of Object.entries(query)) if (value !== undefined) search.set(key, String(value));
  return `${path}?${search}`;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export async function ask<Result>(
  address: string,
  { body, signal, onProgress }: { body?: unknown; signal?: AbortSignal; onProgress?(progress: Progress): void } = {},
): Promise<Result> {
  const post = body === undefined ? {} : { method: 'POST', body: JSON.stringify(body) };
  const response = await fetch(address, { ...post, signal }).catch(() => {
    throw new Error('usp view does not answer. It may have been stopped, or the ssh tunnel closed.');
  });
  if (response.headers.get('Content-Type') !== 'application/octet-stream') throw new Error(await response.text());
  const pieces = (response.body as ReadableStream<Uint8Array>).getReader();
  const parcels = new ParcelReader();
  for (let piece = await pieces.read(); !piece.done; piece = await pieces.read()) {
    for (const answer of parcels.add(piece.value) as Generator<Answer<Result>>) {
      if ('result' in answer) return answer.result;
      if ('fault' in answer) throw new Error(answer.fault);
      onProgress?.(answer);
    }
  }
  throw new Error('usp view stopped before it had answered.');
}

/** After this, the picture on screen is too old to pass for the one that was asked for. */
const PATIENCE_MS = 700;

export interface Asked<Result> {
  /** The latest that has come, which stays while the next is on its way. */
  result?: Result;
  waiting: boolean;
  progress?: Progress;
  fault?: string;
  cancel(): void;
  retry(): void;
}

/** Asks whenever the address changes, and drops the question before. `delay` lets a drag settle first. */
export function useAnswer<Result>(address: string | undefined, delay: number = 0): Asked<Result> {
  const [state, setState] = useState<{ result?: Result; progress?: Progress; fault?: string; settled?: string }>({});
  const [tries, setTries] = useState(0);
  const [control, setControl] = useState<AbortController>();
  const question = `${tries} ${address}`;
  useEffect(() => {
    if (address === undefined) return undefined;
    const own = new AbortController();
    const { signal } = own;
    const update = (news: typeof state): void => {
      if (!signal.aborted) setState(({ result }) => ({ result, ...news }));
    };
    setControl(own);
    const patience = setTimeout(() => update({ progress: { stage: 'Waiting for usp view' } }), delay + PATIENCE_MS);
    const hear = (news: typeof state): void => {
      clearTimeout(patience);
      update(news);
    };
    const timer = setTimeout(() => {
      ask<Result>(address, { signal, onProgress: (progress) => hear({ progress }) }).then(
        (result) => hear({ result, settled: question }),
        (error) => hear({ result: undefined, fault: messageOf(error), settled: question }),
      );
    }, delay);
    return () => {
      clearTimeout(timer);
      clearTimeout(patience);
      own.abort();
    };
  }, [question]);
  const waiting = address !== undefined && state.settled !== question;
  return {
    result: state.result,
    waiting,
    progress: waiting ? state.progress : undefined,
    fault: waiting ? undefined : state.fault,
    cancel() {
      control?.abort();
      setState({ fault: 'Cancelled.', settled: question });
    },
    retry: () => setTries(tries + 1),
  };
}
