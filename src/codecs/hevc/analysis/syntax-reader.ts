import { UE_MAX } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import { isParameterSet, isSlice, NalType, parseNalUnit, payloadReader } from '../syntax/nal-unit.js';
import type { NalUnit } from '../syntax/nal-unit.js';
import { ParameterSets } from '../syntax/parameter-sets.js';
import { readPps, readPpsHead } from '../syntax/pps.js';
import { profileName } from '../syntax/profile.js';
import { parseSliceSegment, SliceType } from '../syntax/slice-header.js';
import type { SliceHeader } from '../syntax/slice-header.js';
import { readSps, readSpsHead } from '../syntax/sps.js';
import { readVps } from '../syntax/vps.js';
import { baseLayer, firstSlice } from '../track/headers.js';
import { hevc } from '../track/codec.js';
import { FieldRecorder, totalBits } from '../../analysis/field-recorder.js';
import { readSeiMessages } from '../../nal/analysis/sei-messages.js';
import type { OpenSyntaxReader, SyntaxNode } from '../../syntax-node.js';
import { NalSyntaxReader } from '../../nal/analysis/syntax-reader.js';
import type { Contents, UnitView } from '../../nal/analysis/syntax-reader.js';
import { referenceListsOf } from './reference-lists.js';
import type { RpsEntry } from './reference-lists.js';
import { seiDialectOf } from './sei-messages.js';
import type { SeiContext } from './sei-messages.js';
import { structured } from './structures.js';

const TITLES: Partial<Record<NalType, string>> = {
  [NalType.VPS_NUT]: 'Video parameter set',
  [NalType.SPS_NUT]: 'Sequence parameter set',
  [NalType.PPS_NUT]: 'Picture parameter set',
  [NalType.AUD_NUT]: 'Access unit delimiter',
  [NalType.EOS_NUT]: 'End of sequence',
  [NalType.EOB_NUT]: 'End of bitstream',
  [NalType.FD_NUT]: 'Filler data',
  [NalType.PREFIX_SEI_NUT]: 'Prefix SEI',
  [NalType.SUFFIX_SEI_NUT]: 'Suffix SEI',
};

/** Shows an access unit as the decoder's own parsers read it. */
class HevcSyntaxReader extends NalSyntaxReader {
  readonly #sets = new ParameterSets();
  #slice: SliceHeader | undefined;
  #seiContext: SeiContext | undefined;

  protected keepSet(bytes: Uint8Array): string | undefined {
    const [nal] = baseLayer([bytes]);
    if (!nal || !isParameterSet(nal.nal_unit_type)) return undefined;
    this.#sets.add(nal);
    return `${nal.nal_unit_type} ${idOf(nal)}`;
  }

  protected activate(units: Uint8Array[]): string[] | undefined {
    const slice = firstSlice(baseLayer(units));
    if (!slice) return [];
    const header = new FieldRecorder();
    header.attempt(() => parseSliceSegment(slice, this.#sets, undefined, header.trace));
    const ppsId = header.value('slice_pic_parameter_set_id');
    const sps = header.attempt(() => this.#sets.pps(ppsId).sps);
    if (!sps) return undefined;
    const spsKey = `${NalType.SPS_NUT} ${sps.sps_seq_parameter_set_id}`;
    const spsFields = new FieldRecorder();
    readSps(payloadReader(parseNalUnit(this.setNamed(spsKey)), spsFields.trace));
    this.#seiContext = { sps, spsFields };
    return [`${NalType.VPS_NUT} ${sps.sps_video_parameter_set_id}`, spsKey, `${NalType.PPS_NUT} ${ppsId}`];
  }

  protected unitOf(bytes: Uint8Array): UnitView {
    const nal = parseNalUnit(bytes);
    return {
      name: isSlice(nal.nal_unit_type) ? 'Slice segment' : (TITLES[nal.nal_unit_type] ?? 'NAL unit'),
      header: headerNode(nal),
      read: (recorder) =>
        nal.nuh_layer_id === 0 ? this.#read(nal, recorder) : { note: `layer ${nal.nuh_layer_id}, not decoded` },
      structured,
    };
  }

  #read(nal: NalUnit, recorder: FieldRecorder): Contents {
    if (isSlice(nal.nal_unit_type)) return this.#readSlice(nal, recorder);
    const reader = payloadReader(nal, recorder.trace);
    switch (nal.nal_unit_type) {
      case NalType.VPS_NUT:
        readWholeVps(reader, recorder);
        return { note: `id ${idOf(nal)}` };
      case NalType.SPS_NUT: {
        const { conformanceWindow: size, profile_tier_level: profile } = readSps(reader);
        return { note: `id ${idOf(nal)} · ${size.width}×${size.height} · ${profileName(profile)}` };
      }
      case NalType.PPS_NUT:
        readPps(reader, this.#sets.sps(readPpsHead(payloadReader(nal)).pps_seq_parameter_set_id));
        return { note: `id ${idOf(nal)}` };
      case NalType.AUD_NUT:
        reader.u('pic_type', 3);
        return {};
      case NalType.PREFIX_SEI_NUT:
      case NalType.SUFFIX_SEI_NUT:
        readSeiMessages(payloadReader(nal), seiDialectOf(this.#seiContext), recorder.fields);
        return { note: recorder.fields.map(({ name }) => name).join(', '), children: recorder.fields };
      default:
        return { note: `type ${nal.nal_unit_type}` };
    }
  }

  #readSlice(nal: NalUnit, recorder: FieldRecorder): Contents {
    const segment = parseSliceSegment(nal, this.#sets, this.#slice, recorder.trace);
    const { slice, data, dataOffset, entryPoints, slice_segment_address: address } = segment;
    this.#slice = slice;
    const notes: Record<string, string> = { slice_qp_delta: `QP ${slice.SliceQpY}` };
    const fields = recorder.fields.map((field) => (notes[field.name] ? { ...field, note: notes[field.name] } : field));
    const lists = referenceListsOf(slice).flatMap((entries, list) =>
      entries.length > 0 ? { name: `RefPicList${list}`, value: entries.map(entryText).join(' '), note: 'derived' } : [],
    );
    const kind = segment.dependent_slice_segment_flag ? 'dependent' : SliceType[slice.slice_type];
    return {
      note: `${NalType[nal.nal_unit_type]} · ${kind} · QP ${slice.SliceQpY}${address > 0 ? ` · from CTU ${address}` : ''}`,
      children: [
        ...structured(fields),
        ...lists,
        {
          name: 'slice_segment_data',
          note: entryPoints.length > 0 ? `${entryPoints.length + 1} substreams` : undefined,
          bits: 8 * (data.length - dataOffset),
          start: 8 * dataOffset,
        },
      ],
    };
  }
}

function idOf(nal: NalUnit): number {
  const reader = payloadReader(nal);
  if (nal.nal_unit_type === NalType.VPS_NUT) return reader.u('vps_video_parameter_set_id', 4);
  if (nal.nal_unit_type === NalType.SPS_NUT) return readSpsHead(reader).sps_seq_parameter_set_id;
  return readPpsHead(reader).pps_pic_parameter_set_id;
}

/** The decoder stops at the timing. */
function readWholeVps(reader: BitReader, recorder: FieldRecorder): void {
  readVps(reader);
  if (recorder.value('vps_timing_info_present_flag')) {
    if (reader.flag('vps_poc_proportional_to_timing_flag')) reader.ue('vps_num_ticks_poc_diff_one_minus1', UE_MAX);
    if (reader.ue('vps_num_hrd_parameters', 1024) > 0) {
      return void recorder.fields.push({
        name: 'hrd_parameters',
        note: 'not read',
        bits: reader.bitsLeft,
        start: reader.position,
      });
    }
  }
  reader.flag('vps_extension_flag');
}

function headerNode({ nal_unit_type, nuh_layer_id, TemporalId }: NalUnit): SyntaxNode {
  const children = [
    { name: 'forbidden_zero_bit', value: 0, bits: 1 },
    { name: 'nal_unit_type', value: nal_unit_type, note: NalType[nal_unit_type], bits: 6 },
    { name: 'nuh_layer_id', value: nuh_layer_id, bits: 6 },
    { name: 'nuh_temporal_id_plus1', value: TemporalId + 1, note: `sub-layer ${TemporalId}`, bits: 3 },
  ];
  return { name: 'nal_unit_header', note: NalType[nal_unit_type], bits: totalBits(children), children };
}

/** A short-term picture by its distance in order count, a long-term one by the low bits of its count. */
function entryText(entry: RpsEntry): string {
  if (!('deltaPoc' in entry)) return `LT${entry.PocLsbLt}`;
  return entry.deltaPoc > 0 ? `+${entry.deltaPoc}` : String(entry.deltaPoc);
}

export const openSyntaxReader: OpenSyntaxReader = (config) => new HevcSyntaxReader().configure(hevc, config);
