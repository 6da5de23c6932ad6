// Has velan's code pick a place, for the chosen function or for a new one.
import { useRef, useState } from 'preact/hooks';
import type { Picks } from '../../../core/picks';
import { editedFunction, withAdded, withEdit } from '../../shared/gridding';
import type { FunctionPlace, PickEdits, PlacePicks } from '../../shared/protocol';
import { addressOf, ask, messageOf } from '../ask';
import type { Edits } from '../edits';

export interface Picking {
  waiting: boolean;
  pickAgain(nth: number): void;
  /** Where nothing can be picked, the new function starts as a copy of the `model`. */
  add(place: FunctionPlace, model: number): void;
}

export const queryOf = ({ li, di, x, y }: FunctionPlace): Record<string, number | undefined> => ({ li, di, x, y });

export function usePicking(input: Picks, edits: Edits<PickEdits>, onChoose: (nth: number) => void): Picking {
  const [asked, setAsked] = useState(0);
  // An answer is applied to the edits as they are when it comes.
  const latest = useRef({ edits, onChoose });
  latest.current = { edits, onChoose };
  const pickAt = (place: FunctionPlace, take: (found: PlacePicks, now: Edits<PickEdits>) => void): void => {
    setAsked((count) => count + 1);
    void ask<PlacePicks>(addressOf('/pick', queryOf(place)))
      .then((found) => take(found, latest.current.edits))
      .catch((error) => latest.current.edits.say(messageOf(error)))
      .finally(() => setAsked((count) => count - 1));
  };
  const functionsIn = (content: PickEdits): Picks['functions'] => withAdded(input, content).functions;

  const pickAgain = (nth: number): void =>
    pickAt(functionsIn(edits.content)[nth], ({ curve, doubt }, { content, change, say }) => {
      if (curve && nth in functionsIn(content)) change(withEdit(input, content, nth, curve));
      if (doubt) say(curve ? `Check these picks: ${doubt}.` : `Nothing is picked here, as ${doubt}.`);
    });
  const add = (clicked: FunctionPlace, model: number): void =>
    pickAt(clicked, ({ place, curve, doubt }, { content, change, say }) => {
      const functions = functionsIn(content);
      const keys = input.unnumbered ? (['x', 'y'] as const) : (['li', 'di'] as const);
      const there = functions.findIndex((each) => keys.every((key) => each[key] === place[key]));
      if (there >= 0) return latest.current.onChoose(there);
      const nth = functions.length;
      const { times, velocities } =
        curve ?? editedFunction(withAdded(input, content), content, Math.min(model, nth - 1));
      const numbers = input.unnumbered && { li: 1, di: nth + 1 };
      if (change({ ...content, [nth]: { times, velocities, place: { ...place, ...numbers } } })) return;
      latest.current.onChoose(nth);
      if (doubt) say(curve ? `Check these picks: ${doubt}.` : `The nearest function is copied here, as ${doubt}.`);
    });
  return { waiting: asked > 0, pickAgain, add };
}
