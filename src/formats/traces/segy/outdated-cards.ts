// Which of another program's text cards a run has made untrue.
import type { Description, SampleAxis } from '../../../core/axis';
import type { Layout, WriteRequest } from '../../../core/codec';
import { dropFloatNoise } from '../../../core/numbers';

const TOPICS = {
  bytes:
    /\bbytes?\W+\d|\b(byte|header)s? (loc|pos)|\b(in-?line|x-?line|cross-?line|utm-[xy]): *(5|9|17|21|18[159]|193)\b/i,
  sampling:
    /\bsampl(e|es|ing)\b|\b(record|trace|data) len|\b(time|depth|trace|z)[- ](min|max|range|step|inc|int)|\b(dt|dz|ns|si)\b/i,
  encoding: /\bibm\b|\b(sample|data) format.*\b(int|fixed)|\b[12][- ]byte int/i,
  quantity:
    /\b(rms|stacking|nmo|average|interval|int\.?) ?vel|\bv(rms|int|avg)\b|\bvelocit\w+\W+(type|rms|int|av)|\bamplitude.*\b(min|max)/i,
  domain: /\bdomain\b|\btwt\b|two.way|\bin (time|depth)\b|\b(time|depth) (min|max|range|vel|vol|cube|sec|mig)/i,
  extent:
    /\b(first|last|min|max)\W+(in|x|cross)-?line|\b((in|x|cross)-?lines?|cdps?)\W+((range|min|max)\b|\d+ *(-|to|\.\.) *\d)|^\S+ ?\d* (x|y|lat|long) min/i,
};

/** The numbers by which a card may give the sampling, in seconds, milliseconds or microseconds. */
function samplingNumbers({ count, start, step = 0 }: SampleAxis): number[] {
  const times = [step, start, start + (count - 1) * step, start + count * step].filter(Boolean);
  return [count, ...times.flatMap((time) => [1e-3, 1, 1e3].map((unit) => dropFloatNoise(Math.abs(time) * unit)))];
}

const numbersIn = (card: string): number[] => (card.slice(3).match(/\d+(\.\d+)?|\.\d+/g) ?? []).map(Number);

const meaning = ({ quantity }: Description): string => `${quantity.kind} ${'type' in quantity ? quantity.type : ''}`;

/** A new file has a form of its own, so cards about the form of another never go into it. */
export function outdatedCards(cards: readonly string[], request: WriteRequest, layout: Layout): string[] {
  const { description: after, input, content, template } = request;
  if (!after || !input) return [];
  const before = input.description;
  const fresh = content === 'new';
  const newForm = fresh || !template;
  const still = samplingNumbers(after.axis);
  const gone = samplingNumbers(before.axis).filter((number) => !still.includes(number));
  if (before.axis.step !== after.axis.step) gone.push(...samplingNumbers({ ...before.axis, count: 0, start: 0 }));
  const changed = {
    encoding: newForm || template.layout.encoding !== layout.encoding,
    quantity: fresh || (content === 'recomputed' && meaning(before) !== meaning(after)),
    domain: fresh || ((before.axis.domain ?? 'time') !== (after.axis.domain ?? 'time') && content === 'recomputed'),
    extent: fresh || input.cut,
  };
  return cards.filter((card) => {
    if (TOPICS.bytes.test(card)) return newForm;
    const numbers = numbersIn(card);
    if (TOPICS.sampling.test(card) && numbers.some((number) => newForm || gone.includes(number))) return true;
    return (['encoding', 'quantity', 'domain', 'extent'] as const).some(
      (topic) => changed[topic] && TOPICS[topic].test(card),
    );
  });
}
