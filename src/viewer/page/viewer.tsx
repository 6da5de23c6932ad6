// The page: a title bar, and the job that the files on the command line call for.
import { render, type VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Session } from '../shared/protocol';
import { addressOf, ask, messageOf } from './ask';
import { useKeys } from './controls';
import { KeyList } from './keys';
import { Models } from './models/models';
import { PicksEditor } from './picks/picks';
import { Traces } from './traces/traces';

function Viewer({ session }: { session: Session }): VNode {
  const { traces, picks, model } = session;
  const dialog = useRef<HTMLDialogElement>(null);
  const showKeys = (): void => dialog.current?.showModal();
  useKeys({ '?': showKeys });
  const job = model ? 'Models' : picks ? 'Picks' : 'Traces';
  return (
    <>
      <header class="title">
        <b>usp view</b>
        <span class="badge">{job}</span>
        <h1>{[model?.name, picks?.name, picks?.gathers, traces?.name].filter(Boolean).join(' over ')}</h1>
        <button title="List the keys (?)" onClick={showKeys}>
          Keys
        </button>
      </header>
      {session.warnings.length > 0 && (
        <ul class="warnings" aria-label="Warnings" tabIndex={0}>
          {session.warnings.map((text) => (
            <li class="alert">{text}</li>
          ))}
        </ul>
      )}
      {model ? (
        <Models session={session} job={model} />
      ) : picks ? (
        <PicksEditor session={session} job={picks} />
      ) : (
        traces && <Traces job={traces} />
      )}
      <KeyList {...{ dialog, job }} />
    </>
  );
}

/** A canvas does not wait for a font, so they are loaded before anything is drawn. */
async function loadFont(file: string, weight: string): Promise<void> {
  document.fonts.add(await new FontFace('Source Sans 3', `url("${addressOf(file)}")`, { weight }).load());
}

async function start(): Promise<void> {
  const fonts = Promise.allSettled([loadFont('/regular.ttf', '400'), loadFont('/semibold.ttf', '600')]);
  const session = await ask<Session>(addressOf('/session'));
  await fonts;
  document.title = `${(session.model ?? session.picks ?? session.traces)?.name} – usp view`;
  render(<Viewer session={session} />, document.body);
}

start().catch((error: unknown) => render(<p class="empty">{messageOf(error)}</p>, document.body));
