// Runs in the page: makes frames that no encoder at hand can, and shows them in bare renderers.
import { BlockMode, BlockParity } from '../../../src/blocks/layout.js';
import { bytesPerSample, packedByteLength, packedPlanes, planeRects } from '../../../src/picture/picture-format.js';
// oxlint-disable-next-line import/no-unassigned-import -- So that no layer has to load first.
import '../../../src/render/layers/index.js';
import { Renderer } from '../../../src/render/renderer.js';
import { LAYOUT } from './layout.js';

/** Red, green, blue and white in reading order, as the G, B and R planes of an RGB picture. */
function quadrants(x, y, width, height) {
  const corner = (2 * x >= width ? 1 : 0) + (2 * y >= height ? 2 : 0);
  return [corner === 1 || corner === 3, corner >= 2, corner === 0 || corner === 3].map((on) => (on ? 255 : 0));
}

const motion = (mv, refPoc) => (mv ? [0, refPoc, ...mv] : [-1, 0, 0, 0]);

/** A block is its own only part and transform, unless it lists them. The picture's order count is 0. */
function tables(blocks, format, layout) {
  const rows = { blocks: [], parts: [], transforms: [] };
  for (const block of blocks) {
    const { x, y, size, mode = 'Inter', qp = 30, bits = 0, slice = 0, parts = [block], transforms = [block] } = block;
    const children = [rows.parts.length, parts.length, rows.transforms.length, transforms.length];
    rows.blocks.push([
      x,
      y,
      size,
      size,
      BlockMode[mode],
      qp,
      ...children,
      bits,
      slice,
      BlockParity[block.parity ?? 'Both'],
      block.direct ?? 0,
    ]);
    for (const part of parts) {
      const { width = size, height = size, intraMode = -1, merge = -1, l0, l1, refPocs = [-1, 1] } = part;
      rows.parts.push([
        part.x,
        part.y,
        width,
        height,
        intraMode,
        merge,
        ...motion(l0, refPocs[0]),
        ...motion(l1, refPocs[1]),
      ]);
    }
    for (const leaf of transforms) rows.transforms.push([leaf.x, leaf.y, leaf.size, leaf.coded ? 1 : 0]);
  }
  return {
    ...Object.fromEntries(Object.entries(rows).map(([name, table]) => [name, new Int32Array(table.flat())])),
    poc: 0,
    codedWidth: format.visibleRect.x + format.visibleRect.width,
    codedHeight: format.visibleRect.y + format.visibleRect.height,
    layout: { ...LAYOUT, ...layout },
    sliceDataBits: blocks.reduce((sum, { bits = 0 }) => sum + bits, 0),
  };
}

/** Planes of one value each, packed as a trace holds them. */
function packed(format, values) {
  const buffer = new ArrayBuffer(packedByteLength(format));
  packedPlanes(format, buffer).forEach(({ data }, plane) => data.fill(values[plane]));
  return new Uint8Array(buffer);
}

/** `samples` gives the value of every plane at a position in the plane being filled; without it, coloured quadrants. */
function makeFrame({
  width = 128,
  height = 64,
  crop,
  color,
  samples,
  blocks,
  layout,
  blockTables,
  stages,
  field = null,
  firstField,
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
  const trace = stages && { prediction: packed(format, stages[0]), unfiltered: packed(format, stages[1]) };
  return {
    info: { format, field, firstField },
    planes,
    blocks: blockTables ?? (blocks && tables(blocks, format, layout)),
    trace,
  };
}

/** Adds a box with a renderer, by default at the picture's natural size. */
function show({ frame, layers = [], view, orientation, box, css = '' } = {}) {
  const renderer = new Renderer();
  const host = document.body.appendChild(document.createElement('div'));
  host.className = 'box';
  host.style.cssText = `position: relative; flex: none; object-fit: contain; ${css}`;
  host.append(renderer.element);
  renderer.view = { ...renderer.view, layers, ...view };
  renderer.orientation = { ...renderer.orientation, ...orientation };
  renderer.show(frame instanceof VideoFrame ? { frame } : makeFrame(frame));
  const [width, height] = box ?? Object.values(renderer.naturalSize);
  Object.assign(host.style, { width: `${width}px`, height: `${height}px` });
  Object.assign(window, { renderer, host });
}

Object.assign(window, { makeFrame, show });
