// The colours that the legends promise.
import { layersNamed } from '../../../src/render/layers/index.js';
import { rgbOf } from './image.js';

const legendOf = (name) => layersNamed([name])[0].legend;
export const keyColor = (name, label) => rgbOf(legendOf(name).entries.find((entry) => entry.label === label).color);

export function scaleColor(name, value, { stops } = legendOf(name)) {
  const upper = Math.max(
    1,
    stops.findIndex((stop) => stop.value >= value),
  );
  const [from, to] = stops.slice(upper - 1);
  const share = (value - from.value) / (to.value - from.value);
  return rgbOf(from.color).map((start, channel) => start + share * (rgbOf(to.color)[channel] - start));
}

/** A view of one layer that hides the picture. */
export const solid = (name) => ({ layers: [name], opacity: { [name]: 1 } });
