// The page's side of its second thread.
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { addressOf, messageOf } from './ask';
import type { Order } from './compute';

let worker: Worker | undefined;

/** One order at a time. */
export function compute<Result>(order: Order): Promise<Result> {
  const thread = worker ?? new Worker(addressOf('/viewer-compute.js'));
  worker = thread;
  return new Promise((resolve, reject) => {
    thread.onmessage = ({ data }: MessageEvent<{ result: Result; fault?: string }>) =>
      data.fault === undefined ? resolve(data.result) : reject(new Error(data.fault));
    thread.onerror = () => reject(new Error('The computation stopped. Reload the page; your edits are kept.'));
    thread.postMessage(order);
  });
}

interface Computed<Result> {
  /** The latest that worked. */
  result?: Result;
  fault?: string;
  waiting: boolean;
}

/** Works on the latest request whenever it is free, and skips those that came in between. */
export function useComputed<Request, Result>(
  request: Request,
  work: (request: Request) => Promise<Result>,
): Computed<Result> {
  const [state, setState] = useState<{ result?: Result; fault?: string; key?: string }>({});
  const busy = useRef(false);
  const key = JSON.stringify(request);
  useLayoutEffect(() => {
    if (busy.current || state.key === key) return;
    busy.current = true;
    const settle = (news: typeof state): void => {
      busy.current = false;
      setState(({ result }) => ({ result, ...news, key }));
    };
    work(request).then(
      (result) => settle({ result }),
      (error) => settle({ fault: messageOf(error) }),
    );
  }, [key, state]);
  return { result: state.result, fault: state.fault, waiting: state.key !== key };
}
