// Reads a picture as a person would: its words, and the colour at a place that is found from the axes' own ticks.
import { inflateSync } from 'node:zlib';

const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"' };
const wordsIn = (markup) =>
  [...markup.matchAll(/<text[^>]*>([^<]*)<\/text>/g)].map(([, words]) =>
    words.replace(/&(\w+);/g, (_, name) => ENTITIES[name]).replaceAll('−', '-'),
  );

function paeth(left, up, corner) {
  const a = Math.abs(up - corner);
  const b = Math.abs(left - corner);
  const c = Math.abs(left + up - 2 * corner);
  return a <= b && a <= c ? left : b <= c ? up : corner;
}

/** For 8-bit RGBA. */
function decodePng(png: Buffer) {
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  const chunks = [];
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at))
    if (png.toString('latin1', at + 4, at + 8) === 'IDAT')
      chunks.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  const [bytes, stride] = [inflateSync(Buffer.concat(chunks)), 1 + 4 * width];
  for (let row = 0; row < height; row++) {
    const filter = bytes[row * stride];
    for (let i = 1, at = row * stride + 1; filter > 0 && i < stride; i++, at++) {
      const left = i > 4 ? bytes[at - 4] : 0;
      const up = row > 0 ? bytes[at - stride] : 0;
      if (filter === 4) bytes[at] += paeth(left, up, i > 4 && row > 0 ? bytes[at - stride - 4] : 0);
      else bytes[at] += filter === 1 ? left : filter === 2 ? up : (left + up) >> 1;
    }
  }
  const at = (x, y) => Math.floor(y) * stride + 1 + 4 * Math.floor(x);
  return { width, height, pixel: (x, y) => [...bytes.subarray(at(x, y), at(x, y) + 3)] };
}

/** The `nth` labelled axis on that side: its name, and where a value falls. */
function axisOf(svg, side, nth = 0) {
  const axes = [...svg.matchAll(new RegExp(`<g class="axis ${side}">([^]*?)</g>`, 'g'))];
  const [, markup] = axes.filter(([all]) => all.includes('<text'))[nth];
  const places = [...markup.matchAll(/<line x1="([^"]+)" y1="([^"]+)"/g)].map((line) => +line[side === 'left' ? 2 : 1]);
  const words = wordsIn(markup);
  const [first, last] = [Number(words[0]), Number(words.at(-2))];
  return {
    name: words.at(-1),
    placeOf: (value) => places[0] + ((value - first) * (places.at(-1) - places[0])) / (last - first),
  };
}

export function readPicture(svg: string, png?: Buffer) {
  const image = png && decodePng(png);
  const zoom = image && image.width / Number(/viewBox="0 0 (\S+)/.exec(svg)[1]);
  const [x, y] = [axisOf(svg, 'bottom'), axisOf(svg, 'left')];
  const bar = wordsIn(/<g class="colour-bar">[^]*?<\/g>/.exec(svg)?.[0] ?? '');
  return {
    svg,
    image,
    x,
    y,
    words: wordsIn(svg),
    /** Its top and bottom numbers, and its name. */
    bar: [Number(bar[0]), Number(bar.at(-2)), bar.at(-1)],
    left: (nth) => axisOf(svg, 'left', nth),
    colourAt: (across, down) => image.pixel(zoom * x.placeOf(across), zoom * y.placeOf(down)),
    /** The attributes of each element whose markup holds these characters. */
    marks: (part) =>
      [...svg.matchAll(/<\w+ [^>]*>([^<]*)/g)]
        .filter(([all]) => all.includes(part))
        .map(([all, words]) => ({
          words,
          ...Object.fromEntries([...all.matchAll(/([\w-]+)="([^"]*)"/g)].map((pair) => pair.slice(1))),
        })),
  };
}

/** Viridis at its ends and middle, from Matplotlib's table. */
export const VIRIDIS = { low: [68, 1, 84], middle: [33, 145, 140], high: [253, 231, 37] };
export const [BLACK, GREY, WHITE] = [0, 128, 255].map((level) => [level, level, level]);

export function expectColour(found, wanted, within = 6) {
  expect(found.map((level, n) => (Math.abs(level - wanted[n]) <= within ? wanted[n] : level))).toEqual(wanted);
}
