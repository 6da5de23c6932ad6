// A document that is being edited: undo and redo, the draft that outlives a reload, and saving.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { SavedWork, SaveOutcome, Session } from '../shared/protocol';
import { addressOf, ask, messageOf } from './ask';
import { isTyping, TYPING, useKeys } from './controls';

/** State that a reload keeps. `essence` is what to keep of it when the browser has no room for it all. */
export function useKept<Value>(
  key: string,
  first: Value,
  essence: (value: Value) => Value = (value) => value,
): [value: Value, set: (to: Value | ((old: Value) => Value)) => void, kept: boolean] {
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
  const set = (to: Value | ((old: Value) => Value)): void =>
    setState((old) => {
      const value = to instanceof Function ? to(old.value) : to;
      return { value, kept: keep(value) || keep(essence(value)) };
    });
  return [state.value, set, state.kept];
}

const MOST_STEPS = 200;

export interface Edits<Content> {
  /** With the drag in progress, if there is one. */
  content: Content;
  /** One step, which can be undone. Gives the reason, if it is refused. */
  change(to: Content): string | undefined;
  say(message: string): void;
  /** Shows a drag, which becomes one step when it is let go. */
  drag(to: Content): void;
  drop(): void;
  /** The buttons for undoing and saving, and what they have to say. */
  bar: VNode;
  /** What to say before the command. */
  caption: string;
}

interface EditRules<Content> {
  /** Why an edit cannot be made. */
  faultOf(to: Content, from: Content): string | undefined;
  /** Brings into view what an undo or a redo has changed. */
  show(from: Content, to: Content): void;
  /** Given while there is work that is not a step yet, and takes back the last of it. */
  undoUnfinished?(): void;
}

interface History<Content> {
  steps: Content[];
  at: number;
  /** The version of the output that the steps grew from. */
  basis: string;
}

/** Warns before the page closes on unsaved work, and says whether there is any, counting what is half typed. */
function useUnsaved(edited: boolean): boolean {
  const [typing, setTyping] = useState(false);
  useLayoutEffect(() => {
    const look = (): void => setTyping(isTyping());
    const warn = (event: BeforeUnloadEvent): unknown => (edited || isTyping()) && event.preventDefault();
    look();
    addEventListener(TYPING, look);
    addEventListener('beforeunload', warn);
    return () => {
      removeEventListener(TYPING, look);
      removeEventListener('beforeunload', warn);
    };
  }, [edited]);
  return edited || typing;
}

function Notice({ text, actions }: { text: string; actions: Record<string, () => void> }): VNode {
  return (
    <div class="notice top" role="alert">
      <span class="alert">{text}</span>
      {Object.entries(actions).map(([name, action]) => (
        <button key={name} onClick={action}>
          {name}
        </button>
      ))}
    </div>
  );
}

export function useEdits<Content>(session: Session, opened: Content, rules: EditRules<Content>): Edits<Content> {
  const [history, keepHistory, kept] = useKept<History<Content>>(
    `edits ${session.id}`,
    { steps: [opened], at: 0, basis: session.written },
    ({ steps, at, basis }) => ({ steps: [steps[at]], at: 0, basis }),
  );
  const { steps, at, basis } = history;
  const [saved, setSaved] = useState({
    text: JSON.stringify(opened),
    written: session.written !== '' && session.written === session.version,
  });
  /** A version of the output that this page has not seen, and whether it has stopped a save. */
  const [unseen, setUnseen] = useState(
    session.version && session.version !== basis ? { version: session.version, refused: false } : undefined,
  );
  const [message, say] = useState<string>();
  const [dragged, setDragged] = useState<Content>();
  // The handlers of a drag or a save are made when it starts, and must see what has happened since.
  const latest = useRef({ history, dragged });
  latest.current = { history, dragged };
  /** Each save waits for the one before, whose version is its basis. */
  const saving = useRef<Promise<unknown>>(Promise.resolve());

  const update = (news: Partial<History<Content>>): void => {
    latest.current.history = { ...latest.current.history, ...news };
    keepHistory(latest.current.history);
  };
  const present = (): Content => latest.current.history.steps[latest.current.history.at];
  const addStep = (to: Content): void => {
    const now = latest.current.history;
    if (JSON.stringify(to) === JSON.stringify(present())) return;
    const next = [...now.steps.slice(0, now.at + 1), to].slice(-MOST_STEPS);
    update({ steps: next, at: next.length - 1 });
  };
  const change = (to: Content): string | undefined => {
    const fault = rules.faultOf(to, present());
    say(fault && `Refused. ${fault}`);
    if (!fault) addStep(to);
    return fault;
  };
  const go = (by: number): void => {
    if (!(at + by in steps)) return;
    update({ at: at + by });
    rules.show(steps[at], steps[at + by]);
  };
  const undo = (): void => {
    say(undefined);
    if (rules.undoUnfinished) rules.undoUnfinished();
    else go(-1);
  };
  const agree = (content: Content, version: string): void => {
    update({ basis: version });
    setSaved({ text: JSON.stringify(content), written: true });
    setUnseen(undefined);
  };
  const save = (over?: string): void => {
    const send = async (): Promise<void> => {
      const body = present();
      const address = addressOf('/save', { basis: over ?? latest.current.history.basis });
      const { version, stale, warning } = await ask<SaveOutcome>(address, { body });
      say(stale ? undefined : warning);
      if (!stale) return agree(body, version);
      setUnseen({ version, refused: true });
      setSaved({ text: '', written: false });
    };
    saving.current = saving.current.then(send).catch((error) => say(`Not saved: ${messageOf(error)}`));
  };
  const carryOn = (): void => {
    ask<SavedWork<Content>>(addressOf('/saved')).then(
      ({ content, version }) => {
        addStep(content);
        agree(content, version);
      },
      (error) => say(messageOf(error)),
    );
  };
  useKeys({ 'Ctrl+z': undo, 'Ctrl+y': () => go(1), 'Ctrl+Shift+z': () => go(1), 'Ctrl+s': () => save() });
  const unsaved = useUnsaved(JSON.stringify(steps[at]) !== saved.text || rules.undoUnfinished !== undefined);

  const notice = (): VNode | undefined => {
    if (message) return <Notice text={message} actions={{ Close: () => say(undefined) }} />;
    if (!unseen) return undefined;
    const text = `${unseen.refused ? 'Not saved: ' : ''}${session.output} holds work that this page has not opened.`;
    const replace = unseen.refused && { 'Replace it': () => save(unseen.version) };
    return (
      <Notice text={text} actions={{ 'Carry on with it': carryOn, ...replace, Close: () => setUnseen(undefined) }} />
    );
  };
  const written = saved.written && !unsaved;
  const risk = kept ? 'Unsaved edits' : 'Unsaved edits, too large to outlive a reload';
  const state = !session.output ? 'No -O, so nothing can be saved' : unsaved ? risk : written ? 'Saved' : '';
  const bar = (
    <div class="field">
      <span role="status" aria-label="Saving" class={unsaved ? 'alert' : ''}>
        {state}
      </span>
      <div class="buttons">
        <button title="Ctrl + Z" disabled={at === 0 && !rules.undoUnfinished} onClick={undo}>
          Undo
        </button>
        <button title="Ctrl + Y" disabled={at === steps.length - 1} onClick={() => go(1)}>
          Redo
        </button>
      </div>
      <button
        class="primary"
        title={`Save to ${session.output ?? '-O'} (Ctrl + S)`}
        disabled={!session.output}
        onClick={() => save()}
      >
        Save
      </button>
      {notice()}
    </div>
  );
  return {
    content: dragged ?? steps[at],
    change,
    say,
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
export function MessageList(props: { name?: string; alerts: (string | undefined)[]; notes?: string[] }): VNode {
  const { name = 'Messages', alerts, notes = [] } = props;
  return (
    <ul class="messages" aria-label={name} tabIndex={0}>
      {alerts.filter(Boolean).map((text) => (
        <li class="alert">{text}</li>
      ))}
      {notes.map((text) => (
        <li class="muted">{text}</li>
      ))}
    </ul>
  );
}
