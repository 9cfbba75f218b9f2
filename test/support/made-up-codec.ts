// "Tiles": a whole codec that has no NAL units and no wasm core. Its pictures are grey squares.
//
// The record is the number of columns and rows. A frame is a marker, 1 if it is key, a QP, and a byte for each square:
// its grey in a key frame, and else what to add to that.
import { BlockField, BlockMode, PartField } from '../../src/blocks/layout.js';
import { plainTrackReader } from '../../src/codecs/plain-track.js';

const SIDE = 16;
/** The same as a start code, which must mislead nobody. */
const MARKER = [0, 0, 0, 1];

export const writeFrame = (isKey, qp, squares) => Uint8Array.of(...MARKER, +isKey, qp, ...squares);
const readFrame = (data) => ({ type: data[4] ? 'I' : 'P', qp: data[5], squares: data.subarray(6) });

function formatOf({ description: [columns, rows] }) {
  const [width, height] = [SIDE * columns, SIDE * rows];
  const colorSpace = { primaries: null, transfer: null, matrix: null, fullRange: true };
  const size = { codedWidth: width, codedHeight: height, visibleRect: { x: 0, y: 0, width, height } };
  const samples = { chromaFormat: '4:0:0', bitDepth: 8, chromaBitDepth: 8, chromaLocation: 0, colorSpace };
  return { ...size, ...samples, pixelAspectRatio: 1 };
}

function tablesOf({ type, qp, squares }, columns) {
  const rows = (Field, fieldsOf) => {
    const table = new Int32Array(squares.length * Field.Count);
    for (const at of squares.keys()) {
      const place = { X: SIDE * (at % columns), Y: SIDE * Math.floor(at / columns), Width: SIDE, Height: SIDE };
      for (const [name, value] of Object.entries({ ...place, ...fieldsOf(at) }))
        table[at * Field.Count + Field[name]] = value;
    }
    return table;
  };
  const Mode = type === 'I' ? BlockMode.Intra : BlockMode.Inter;
  const units = {
    codec: 'tiles',
    unitSize: SIDE,
    minBlockSize: SIDE,
    vectorUnit: 1,
    qpRange: [0, 255],
    intraModes: [],
  };
  return {
    layout: {
      ...units,
      tileColumns: [],
      tileRows: [],
      wavefronts: false,
      chromaShift: null,
      lumaTaps: 1,
      chromaTaps: 1,
    },
    sliceDataBits: 8 * squares.length,
    blocks: rows(BlockField, (at) => ({ Mode, Qp: qp, Bits: 8, FirstPart: at, PartCount: 1 })),
    parts: rows(PartField, () => ({ IntraMode: -1, MergeIndex: -1, RefIndex0: type === 'I' ? -1 : 0, RefIndex1: -1 })),
    transforms: new Int32Array(0),
  };
}

function createDecoder(pipeline, config) {
  const [format, [columns]] = [formatOf(config), config.description];
  let reference;
  return {
    decode(chunk) {
      const frame = readFrame(chunk.data);
      const greys = (reference = frame.squares.map((byte, at) => byte + (frame.type === 'I' ? 0 : reference[at])));
      const greyAt = (x, y) => greys[Math.floor(y / SIDE) * columns + Math.floor(x / SIDE)];
      const plane = Uint8Array.from({ length: greys.length * SIDE * SIDE }, (_, at) =>
        greyAt(at % format.codedWidth, at / format.codedWidth),
      );
      pipeline.show({
        info: pipeline.describe(chunk, { format, poc: 0, type: frame.type }),
        samples: { copyTo: (destination) => destination.set(plane), release() {} },
        tables: pipeline.wantedFor(chunk).blocks ? tablesOf(frame, columns) : undefined,
      });
    },
  };
}

export const tiles = {
  name: 'tiles',
  title: 'Tiles',
  codecStrings: /^tile$/,
  exampleString: 'tile',
  mp4: { sampleEntries: /^tile$/, recordBox: 'tilC' },

  track: async () =>
    plainTrackReader({
      isKey: (data) => readFrame(data).type === 'I',
      configOf: (_, { record }) => ({ codec: 'tile', description: record }),
    }),
  decoder: async () => ({ checkSupport: ({ description }) => description?.length === 2, createDecoder }),
  headers: async () => (config) => ({
    read(data) {
      const { type, qp } = readFrame(data);
      const sequence = () => ({ profile: 'Grey', format: formatOf(config) });
      return { pictures: [{ type, qp, isQpUniform: true, sequence }] };
    },
  }),
};
