// The section over which a model is drawn, on the model's own x.
import { useMemo, useState } from 'preact/hooks';
import { RAMPS } from '../../../plot/colours';
import type { CutData, CutWindow, ModelJob, Raster, TracesJob } from '../../shared/protocol';
import { addressOf, useAnswer, type Asked } from '../ask';
import type { Frame } from '../frame';
import { paint, type Painted } from '../raster';
import { fieldScale, FIRST_DISPLAY, isField, waveScale } from '../traces/display';

interface Backdrop {
  asked: Asked<CutData>;
  raster?: Raster;
  image?: Painted;
  /** Reads the part that has come into view. */
  onFrame(frame: Frame, zoomed: boolean): void;
}

const WHOLE = { columns: 1200, rows: 1600 };

export function useBackdrop(section: ModelJob['section'], job: TracesJob | undefined): Backdrop {
  const [window, setWindow] = useState<CutWindow>(WHOLE);
  const asked = useAnswer<CutData>(
    section && addressOf('/cut', { ...section.cut, ...window }),
    window === WHOLE ? 0 : 40,
  );
  const { origin = 0, scale = 1 } = section ?? {};
  const drawn = useMemo(() => {
    if (!asked.result || !job) return {};
    const { across, down, values } = asked.result;
    const raster = {
      across: { ...across, first: origin + scale * across.first, step: scale * across.step },
      down,
      values,
    };
    const greys = isField(values, job)
      ? { ...fieldScale(values, job), ramp: RAMPS.grey }
      : waveScale(values, FIRST_DISPLAY);
    return { raster, image: paint(raster, greys) };
  }, [asked.result]);
  return {
    asked,
    ...drawn,
    onFrame({ box }, zoomed) {
      const part = { ...box, left: (box.left - origin) / scale, right: (box.right - origin) / scale };
      setWindow(zoomed ? { ...WHOLE, ...part } : WHOLE);
    },
  };
}
