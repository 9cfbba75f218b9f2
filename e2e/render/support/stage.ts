// Runs in the page: makes frames that no encoder at hand can, and shows them in bare renderers.
import { BlockField, PartField } from '../../../src/blocks/layout.js';
import { bytesPerSample, planeRects } from '../../../src/codec/picture-format.js';
import { Renderer } from '../../../src/render/renderer.js';

/** Red, green, blue and white in reading order, as the G, B and R planes of an RGB picture. */
function quadrants(x, y, width, height) {
  const corner = (2 * x >= width ? 1 : 0) + (2 * y >= height ? 2 : 0);
  return [corner === 1 || corner === 3, corner >= 2, corner === 0 || corner === 3].map((on) => (on ? 255 : 0));
}

function tables(blocks) {
  const blockRows = new Int32Array(blocks.length * BlockField.Count);
  const partRows = new Int32Array(blocks.length * PartField.Count);
  blocks.forEach(({ x, y, size, qp = 30, l0, l1 }, row) => {
    blockRows.set([x, y, size, size], row * BlockField.Count);
    blockRows[row * BlockField.Count + BlockField.Qp] = qp;
    partRows.set([x, y, size, size], row * PartField.Count);
    partRows.set(l0 ? [0, 0, ...l0] : [-1], row * PartField.Count + PartField.RefIndex0);
    partRows.set(l1 ? [0, 0, ...l1] : [-1], row * PartField.Count + PartField.RefIndex1);
  });
  return { blocks: blockRows, parts: partRows, transforms: new Int32Array() };
}

/** `samples` gives the value of every plane at a position in the plane being filled; without it, coloured quadrants. */
function makeFrame({
  width = 128,
  height = 64,
  crop,
  color,
  samples,
  blocks,
  field = null,
  padding = 0,
  ...rest
} = {}) {
  const format = {
    visibleRect: { x: 0, y: 0, ...crop, width, height },
    chromaFormat: '4:4:4',
    bitDepth: 8,
    chromaBitDepth: rest.bitDepth ?? 8,
    colorSpace: { primaries: null, transfer: null, matrix: samples ? 'bt709' : 'rgb', fullRange: false, ...color },
    chromaLocation: 0,
    pixelAspectRatio: 1,
    ...rest,
  };
  const sampleAt = Array.isArray(samples) ? () => samples : (samples ?? quadrants);
  const planes = planeRects(format).map((rect, plane) => {
    const stride = rect.width + padding;
    const data = new (bytesPerSample(format) === 2 ? Uint16Array : Uint8Array)(stride * rect.height);
    for (let y = 0; y < rect.height; y++) {
      for (let x = 0; x < rect.width; x++) data[y * stride + x] = sampleAt(x, y, width, height)[plane];
    }
    return { data, width: rect.width, height: rect.height, stride };
  });
  return { info: { format, field }, planes, blocks: blocks && tables(blocks) };
}

/** Adds a box with a renderer, by default at the picture's natural size. */
function show({ frame, layers = [], orientation, box, css = '' } = {}) {
  const renderer = new Renderer();
  const host = document.body.appendChild(document.createElement('div'));
  host.className = 'box';
  host.style.cssText = `position: relative; flex: none; object-fit: contain; ${css}`;
  host.append(renderer.element);
  renderer.layers = layers;
  renderer.orientation = { ...renderer.orientation, ...orientation };
  renderer.show(frame instanceof VideoFrame ? frame : makeFrame(frame));
  const [width, height] = box ?? Object.values(renderer.naturalSize);
  Object.assign(host.style, { width: `${width}px`, height: `${height}px` });
  Object.assign(window, { renderer, host });
}

Object.assign(window, { makeFrame, show });
