// The list of keys, shown by ?.
import type { Ref, VNode } from 'preact';

const KEYS: Readonly<Record<string, readonly (readonly [keys: string, what: string])[]>> = {
  'Any picture': [
    ['Wheel, + −', 'Zoom; over an axis, the wheel zooms that axis alone'],
    ['Drag, Ctrl + arrows', 'Pan'],
    ['0', 'Show all of it'],
    ['Shift + arrows', 'Move the cursor'],
    ['Enter', 'Click at the cursor'],
  ],
  Traces: [
    ['← →, Page Up, Page Down', 'Step by one, or by ten'],
    ['i x s r a', 'In-line, cross-line, slice, record, all traces'],
    ['g w v', 'Grey, wiggle, velocity colours'],
    ['[ ]', 'Less or more gain'],
    ['Esc', 'Cancel a slow cut'],
  ],
  Picks: [
    ['n p', 'Next or previous function in the list'],
    ['↑ ↓, ← →', 'On the curves: choose a pick, change its velocity'],
    ['Double click, a', 'Add a pick'],
    ['Delete', 'Delete the chosen pick'],
    ['m', "Move the chosen pick to its neighbours' prediction"],
    ['v', 'With gathers: pick this place automatically'],
    ['Click on the base map', 'Choose a function; with gathers, add one where there is none'],
    ['o', 'Switch the function off or on'],
  ],
  Models: [
    ['h p e', 'Draw a horizon, draw a polygon, edit'],
    ['Double click, f', 'Finish the drawing; Esc drops it'],
    ['Page Up, Page Down', 'Choose a shape'],
    [', . and arrows', 'Choose a point, and move it'],
    ['Double click, a', 'Add a point to the chosen shape'],
    ['Delete', 'Delete the chosen point, or else the shape'],
  ],
  Editing: [
    ['Ctrl + Z, Ctrl + Y', 'Undo, redo'],
    ['Ctrl + S', 'Save'],
  ],
};

export function KeyList({ dialog, job }: { dialog: Ref<HTMLDialogElement>; job: string }): VNode {
  const groups = [job, 'Any picture', ...(job === 'Traces' ? [] : ['Editing'])];
  return (
    <dialog ref={dialog} aria-label="Keys">
      {groups.map((group) => (
        <section key={group}>
          <h2>{group}</h2>
          <dl>{KEYS[group].flatMap(([keys, what]) => [<dt>{keys}</dt>, <dd>{what}</dd>])}</dl>
        </section>
      ))}
      <button onClick={({ currentTarget }) => currentTarget.closest('dialog')?.close()}>Close</button>
    </dialog>
  );
}
