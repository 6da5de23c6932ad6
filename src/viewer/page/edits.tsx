// A document that is being edited: undo and redo, the draft that outlives a reload, and saving.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Session } from '../shared/protocol';
import { addressOf, ask, messageOf } from './ask';
import { useKeys } from './controls';

/** State that a reload keeps. `essence` is what to keep of it when the browser has no room for it all. */
export function useKept<Value>(
  key: string,
  first: Value,
  essence: (value: Value) => Value = (value) => value,
): [value: Value, set: (value: Value) => void, kept: boolean] {
  const [state, setState] = useState(() => {
    const text = sessionStorage.getItem(key);
    return { value: text === null ? first : (JSON.parse(text) as Value), kept: true };
  });
  const keep = (value: Value): boolean => {
    try {
      sessionStorage.setItem(key, JSON.stringify(value));
      return true;
    } catch {
      sessionStorage.removeItem(key);
      return false;
    }
  };
  return [state.value, (value) => setState({ value, kept: keep(value) || keep(essence(value)) }), state.kept];
}

const MOST_STEPS = 200;

export interface Edits<Content> {
  /** With the drag in progress, if there is one. */
  content: Content;
  /** One step, which can be undone. */
  change(to: Content): void;
  /** Shows a drag, which becomes one step when it is let go. */
  drag(to: Content): void;
  drop(): void;
  /** The buttons for undoing and saving, and what they have to say. */
  bar: VNode;
  /** What to say before the command. */
  caption: string;
}

export function useEdits<Content>(session: Session, opened: Content): Edits<Content> {
  const [history, setHistory, kept] = useKept(`edits ${session.id}`, { steps: [opened], at: 0 }, ({ steps, at }) => {
    return { steps: [steps[at]], at: 0 };
  });
  const [saved, setSaved] = useState({ text: JSON.stringify(opened), written: session.written ?? false });
  const [fault, setFault] = useState<string>();
  const [dragged, setDragged] = useState<Content>();
  const { steps, at } = history;
  // A drag's handlers are made when it starts, and must see what has happened since.
  const latest = useRef({ history, dragged });
  latest.current = { history, dragged };

  const change = (to: Content): void => {
    const now = latest.current.history;
    if (JSON.stringify(to) === JSON.stringify(now.steps[now.at])) return;
    const next = [...now.steps.slice(0, now.at + 1), to].slice(-MOST_STEPS);
    latest.current.history = { steps: next, at: next.length - 1 };
    setHistory(latest.current.history);
    setFault(undefined);
  };
  const go = (by: number) => (): unknown => at + by in steps && setHistory({ steps, at: at + by });
  const text = JSON.stringify(steps[at]);
  const unsaved = text !== saved.text;
  const save = (): void => {
    ask(addressOf('/save'), { body: steps[at] }).then(
      () => {
        setSaved({ text, written: true });
        setFault(undefined);
      },
      (error) => setFault(`Not saved: ${messageOf(error)}`),
    );
  };
  useKeys({ 'Ctrl+z': go(-1), 'Ctrl+y': go(1), 'Ctrl+Shift+z': go(1), 'Ctrl+s': save });
  useLayoutEffect(() => {
    const warn = (event: BeforeUnloadEvent): void => event.preventDefault();
    if (unsaved) addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [unsaved]);

  const written = saved.written && !unsaved;
  const risk = kept ? 'Unsaved edits' : 'Unsaved edits, too large to outlive a reload';
  const state = !session.output ? 'No -O, so nothing can be saved' : unsaved ? risk : written ? 'Saved' : '';
  const bar = (
    <div class="field">
      <span role="status" aria-label="Saving" class={unsaved ? 'alert' : ''}>
        {state}
      </span>
      <div class="buttons">
        <button title="Ctrl + Z" disabled={at === 0} onClick={go(-1)}>
          Undo
        </button>
        <button title="Ctrl + Y" disabled={at === steps.length - 1} onClick={go(1)}>
          Redo
        </button>
      </div>
      <button
        class="primary"
        title={`Save to ${session.output ?? '-O'} (Ctrl + S)`}
        disabled={!session.output}
        onClick={save}
      >
        Save
      </button>
      {fault && (
        <div class="notice" role="alert">
          <span class="alert">{fault}</span>
          <button onClick={() => setFault(undefined)}>Close</button>
        </div>
      )}
    </div>
  );
  return {
    content: dragged ?? steps[at],
    change,
    drag(to) {
      latest.current.dragged = to;
      setDragged(to);
    },
    drop() {
      if (latest.current.dragged) change(latest.current.dragged);
      setDragged(undefined);
    },
    bar,
    caption: !session.output ? 'Without edits:' : written ? 'The same field:' : 'Once saved:',
  };
}

/** The command that gives what the page shows. */
export function CommandLine({ command, caption }: { command: string; caption: string }): VNode {
  return (
    <div class="command">
      <span class="muted">{caption}</span>
      <code aria-label="Command" tabIndex={0}>
        {command}
      </code>
      <button onClick={() => void navigator.clipboard.writeText(command)}>Copy</button>
    </div>
  );
}

/** Its height is fixed, so that a message that comes during a drag does not move the picture. */
export function MessageList({ alerts, notes = [] }: { alerts: (string | undefined)[]; notes?: string[] }): VNode {
  return (
    <ul class="messages" aria-label="Messages" tabIndex={0}>
      {alerts.filter(Boolean).map((text) => (
        <li class="alert">{text}</li>
      ))}
      {notes.map((text) => (
        <li class="muted">{text}</li>
      ))}
    </ul>
  );
}
