// Charisma's 3D interpretation lines, which Petrel reads and writes: `INLINE : il XLINE : xl x y z`.
import type { Messages } from '../../core/host';
import { pointsOf, type Surface, type SurfaceFile, type SurfaceFormat } from '../../core/surface';
import { noCoordinates } from '../../geophysics/horizons/raster';
import { isComment, isFiller } from '../table/cells';
import { PointList } from './point-list';
import { coordinateText, damaged, FURTHEST, notANumber, quickNumber, valueText, withPoint } from './text';

const ROW = /^\s*INLINE\s*[:-]\s*(\S+)\s+XLINE\s*[:-]\s*(\S+)\s+(\S+)\s+(\S+)\s+(\S+)/i;

async function read(file: SurfaceFile, messages: Messages): Promise<Surface> {
  const list = new PointList(file.name);
  let line = 0;
  for await (const lines of file.lines()) {
    for (const text of lines) {
      line++;
      const words = ROW.exec(text)?.slice(1);
      if (!words && (isComment(text) || isFiller(text) || (list.count === 0 && !/^\s*INLINE\s*:/i.test(text))))
        continue;
      if (!words) throw damaged('this row is not "INLINE : il XLINE : xl x y z"', file, line);
      const numbers = words.map((word) => quickNumber(word.replace(',', '.')));
      const wrong = numbers.findIndex(
        (number, nth) => Number.isNaN(number) && !(nth === 4 && /^nan$/i.test(words[nth])),
      );
      if (wrong >= 0) throw notANumber(words[wrong], file, line);
      const [li, di, x, y, z] = numbers;
      if (![li, di].every((number) => number === (number | 0)) || Math.abs(x) + Math.abs(y) > FURTHEST)
        throw damaged(`in-line ${li}, cross-line ${di} at x ${x}, y ${y} is no place on a survey`, file, line);
      list.add(li, di, x, y, z);
    }
  }
  return list.onLines(messages);
}

function* write(surface: Surface, messages: Messages): Generator<string> {
  if (surface.unnumbered)
    messages.note("the surface has no line numbers, so its nodes are counted from 1; @{tie} gives it a survey's");
  for (const { li, di, x, y, value } of pointsOf({ ...surface, unnumbered: false, mesh: undefined })) {
    if (Number.isNaN(x)) throw noCoordinates();
    const reals = [coordinateText(x), coordinateText(y), valueText(value)].map((text) => withPoint(text).padStart(15));
    yield `INLINE : ${String(li).padStart(6)} XLINE : ${String(di).padStart(6)} ${reals.join(' ')}\n`;
  }
}

export const charismaFormat: SurfaceFormat = {
  name: 'charisma',
  describe: 'Charisma interpretation lines, as Petrel takes them',
  extensions: ['.charisma'],
  detect: (_, head) => Number(head.slice(0, 50).some((line) => ROW.test(line.slice(0, 400)))),
  read,
  write,
};
