import { FieldRecorder, totalBits } from '../../analysis/field-recorder.js';
import { withMeanings } from '../../analysis/meanings.js';
import { gatherArrays, nest } from '../../analysis/nesting.js';
import { placed, shifted } from '../../analysis/places.js';
import { unlessDamaged } from '../../plain-track.js';
import { frameSyntaxReader, noted, SENT_EARLIER } from '../../superblock/analysis/syntax-reader.js';
import type { DescribedUnit } from '../../superblock/analysis/syntax-reader.js';
import type { OpenSyntaxReader, SyntaxNode } from '../../syntax-node.js';
import { WarpType } from '../syntax/frame-header.js';
import { ObuReader } from '../syntax/obu-reader.js';
import { configObusOf, obusOf, ObuType, readObu } from '../syntax/obu.js';
import type { Obu } from '../syntax/obu.js';
import { pictureFormatOf, PROFILE_NAMES, readSequenceHeader } from '../syntax/sequence-header.js';
import { TemporalUnitParser } from '../syntax/temporal-units.js';
import type { Av1Frame } from '../syntax/temporal-units.js';
import { FRAME_TYPE_NAMES, MEANINGS, REFERENCE_NAMES } from './meanings.js';
import { metadataOf } from './metadata.js';
import { ARRAYS, FRAME_STRUCTURES, SEQUENCE_STRUCTURES } from './structures.js';

/** More than the highest level allows tile groups in a frame. */
const MAX_UNITS = 1000;
const IN_CONTAINER = 'in the container';

/** Places count from the start of the payload. */
type Contents = Omit<DescribedUnit, 'node'> & { note?: string; children: SyntaxNode[] };

export const openSyntaxReader: OpenSyntaxReader = ({ description }) => {
  const parser = new TemporalUnitParser(() => {}, description);
  const ofRecord = parser.sequence;
  const recordMetadata = describeObus(configObusOf(description), parser.fork())
    .filter(({ node }) => node.name === nameOf(ObuType.METADATA))
    .map(({ node }) => ({ node: noted(node, IN_CONTAINER) }));
  return frameSyntaxReader<TemporalUnitParser>({
    parser,
    pass: (data) =>
      (unlessDamaged(() => parser.parse(data)) ?? []).reduce(
        (slots, frame) => slots | (frame.kind === 'coded' ? frame.refreshedSlots : 0),
        0,
      ),
    describe(data, fork) {
      const earlier = fork.sequence;
      const units = describeObus(data, fork);
      if (!earlier || units.some(({ node }) => node.name === nameOf(ObuType.SEQUENCE_HEADER)))
        return [...recordMetadata, ...units];
      const node = noted(describeObu(earlier.obu, fork).node, earlier === ofRecord ? IN_CONTAINER : SENT_EARLIER);
      return [{ node }, ...recordMetadata, ...units];
    },
  });
};

function nameOf(type: ObuType): string {
  return ObuType[type] ? `OBU_${ObuType[type]}` : 'Reserved OBU';
}

function describeObus(data: Uint8Array, parser: TemporalUnitParser): DescribedUnit[] {
  const obus: Obu[] = [];
  const framing = new FieldRecorder();
  framing.attempt(() => {
    for (const obu of obusOf(data)) obus.push(obu);
  });
  const units = obus.slice(0, MAX_UNITS).map((obu) => describeObu(obu, parser));
  if (obus.length > MAX_UNITS) units.push({ node: { name: 'Further OBUs', value: obus.length - MAX_UNITS } });
  if (!framing.problem) return units;
  const rest = data.subarray(obus.reduce((sum, { bytes }) => sum + bytes.length, 0));
  return [...units, { node: placed({ name: 'OBU', problem: framing.problem }, rest) }];
}

function describeObu(obu: Obu, parser: TemporalUnitParser): DescribedUnit {
  const head = new FieldRecorder();
  readObu(obu.bytes, head.trace);
  const recorder = new FieldRecorder();
  const { note, children, ...effects } = contentsOf(obu, parser, recorder);
  const header = { name: 'obu_header', bits: totalBits(head.fields), children: withMeanings(head.fields, MEANINGS) };
  const layer = obu.obu_extension_flag && `spatial layer ${obu.spatial_id}, temporal layer ${obu.temporal_id}`;
  const node = {
    name: nameOf(obu.obu_type),
    note: [note, layer].filter(Boolean).join(' · '),
    problem: recorder.problem,
    children: [header, ...shifted(children, header.bits)],
  };
  return { node: placed(node, obu.bytes), ...effects };
}

function contentsOf(obu: Obu, parser: TemporalUnitParser, recorder: FieldRecorder): Contents {
  const reader = new RecordingReader(obu.payload, recorder);
  const count = parser.frames.length;
  const sequence = obu.obu_type === ObuType.SEQUENCE_HEADER && recorder.attempt(() => readSequenceHeader(reader));
  recorder.attempt(() => parser.take(obu, reader));
  if (obu.obu_type === ObuType.METADATA) {
    const { name, children = [], problem } = metadataOf(obu.payload);
    recorder.problem ??= problem;
    const kind = children.find((child) => child.children)?.note;
    return { note: kind ?? name, children: withMeanings(children, MEANINGS) };
  }
  const fields = gatherArrays(withMeanings(recorder.fields, MEANINGS), ARRAYS);
  if (obu.obu_type === ObuType.SEQUENCE_HEADER) {
    const children = nest(fields, SEQUENCE_STRUCTURES);
    if (!sequence) return { children };
    const { codedWidth, codedHeight, chromaFormat, bitDepth } = pictureFormatOf(
      sequence,
      sequence.maxFrameWidth,
      sequence.maxFrameHeight,
    );
    const note = `${PROFILE_NAMES[sequence.seq_profile]} · ${codedWidth}x${codedHeight} · ${chromaFormat} · ${bitDepth} bits`;
    return { note, children };
  }
  const children = nest(fields, FRAME_STRUCTURES);
  const frame = parser.frames.at(count);
  if (frame?.kind === 'repeated') return { note: `shows slot ${frame.slot}`, children, shownSlot: frame.slot };
  if (frame) return frameContents(frame, children);
  if (fields.length > 0 || obu.payload.length === 0) return { children };
  return {
    children: [{ name: 'payload', bits: 8 * obu.payload.length, start: 0, note: `${obu.payload.length} bytes` }],
  };
}

function frameContents({ header, poc, refreshedSlots }: Av1Frame, coded: SyntaxNode[]): Contents {
  const { FrameWidth, UpscaledWidth, FrameHeight, TileCols, TileRows, OrderHints, globalMotions } = header;
  const references = header.ref_frame_idx.map((slot, index) => {
    const { gmType, gm_params } = globalMotions[index];
    const motion = gmType !== WarpType.IDENTITY && `global motion ${WarpType[gmType]} ${gm_params.join(' ')}`;
    const notes = [`order hint ${OrderHints[index]}`, header.isMissing[index] && 'missing', motion];
    return { name: REFERENCE_NAMES[index], value: `slot ${slot}`, note: notes.filter(Boolean).join(' · ') };
  });
  const sizes = Object.entries({ FrameWidth, UpscaledWidth, FrameHeight, TileCols, TileRows });
  const derived = [
    {
      name: 'Sizes',
      note: `${UpscaledWidth}x${FrameHeight}`,
      children: sizes.map(([name, value]) => ({ name, value })),
    },
    ...(references.length > 0 ? [{ name: 'References', children: references }] : []),
  ];
  const kind = `${header.show_frame ? '' : 'hidden '}${FRAME_TYPE_NAMES[header.frame_type]} frame`;
  return {
    note: `${kind} · POC ${poc} · Q index ${header.base_q_idx}`,
    children: [...coded, ...derived],
    refreshedSlots,
  };
}

/** It notes runs of bytes too. */
class RecordingReader extends ObuReader {
  readonly #recorder: FieldRecorder;

  constructor(data: Uint8Array, recorder: FieldRecorder) {
    super(data, recorder.trace);
    this.#recorder = recorder;
  }

  override bytes(name: string, count: number): Uint8Array {
    this.#recorder.fields.push({ name, note: `${count} bytes`, bits: 8 * count, start: this.position });
    return super.bytes(name, count);
  }
}
