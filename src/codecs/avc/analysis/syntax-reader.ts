import { isParameterSet, isSlice, NalType, parseNalUnit, payloadReader } from '../syntax/nal-unit.js';
import type { NalUnit } from '../syntax/nal-unit.js';
import { idOfSet, ParameterSets } from '../syntax/parameter-sets.js';
import { parsePps, readPpsHead } from '../syntax/pps.js';
import { profileName } from '../syntax/profile.js';
import { parseSlice, parseSliceHeader, SliceType, Structure } from '../syntax/slice-header.js';
import { readSps } from '../syntax/sps.js';
import type { Sps } from '../syntax/sps.js';
import { nalUnitsOf } from '../track/headers.js';
import { avc } from '../track/codec.js';
import { FieldRecorder, totalBits } from '../../analysis/field-recorder.js';
import { readSeiMessages } from '../../nal/analysis/sei-messages.js';
import type { OpenSyntaxReader, SyntaxNode } from '../../syntax-node.js';
import { NalSyntaxReader } from '../../nal/analysis/syntax-reader.js';
import type { Contents, UnitView } from '../../nal/analysis/syntax-reader.js';
import { seiDialectOf } from './sei-messages.js';
import { structured } from './structures.js';

const TITLES: Partial<Record<NalType, string>> = {
  [NalType.SEI]: 'SEI',
  [NalType.SPS]: 'Sequence parameter set',
  [NalType.PPS]: 'Picture parameter set',
  [NalType.AUD]: 'Access unit delimiter',
  [NalType.END_OF_SEQUENCE]: 'End of sequence',
  [NalType.END_OF_STREAM]: 'End of stream',
  [NalType.FILLER]: 'Filler data',
  [NalType.PREFIX]: 'Prefix',
  [NalType.SUBSET_SPS]: 'Subset sequence parameter set',
  [NalType.SLICE_EXTENSION]: 'Slice of another view or layer',
};

const FIELD_NAMES: Partial<Record<Structure, string>> = {
  [Structure.Top]: 'top field',
  [Structure.Bottom]: 'bottom field',
};

/** Shows an access unit as the decoder's own parsers read it. */
class AvcSyntaxReader extends NalSyntaxReader {
  readonly #sets = new ParameterSets();
  #sps: Sps | undefined;

  protected keepSet(bytes: Uint8Array): string | undefined {
    const nal = parseNalUnit(bytes);
    if (!isParameterSet(nal.nal_unit_type)) return undefined;
    this.#sets.add(nal);
    return `${nal.nal_unit_type} ${idOfSet(nal)}`;
  }

  protected activate(units: Uint8Array[]): string[] | undefined {
    const slices = nalUnitsOf(units).filter((nal) => isSlice(nal.nal_unit_type));
    const used = slices.flatMap(
      (nal) => new FieldRecorder().attempt(() => parseSliceHeader(nal, this.#sets).pps) ?? [],
    );
    this.#sps = used.at(0)?.sps;
    if (!this.#sps) return slices.length > 0 ? undefined : [];
    const ppsKeys = used.map((pps) => `${NalType.PPS} ${pps.pic_parameter_set_id}`);
    return [`${NalType.SPS} ${this.#sps.seq_parameter_set_id}`, ...new Set(ppsKeys)];
  }

  protected unitOf(bytes: Uint8Array): UnitView {
    const nal = parseNalUnit(bytes);
    return {
      name: isSlice(nal.nal_unit_type) ? 'Slice' : (TITLES[nal.nal_unit_type] ?? 'NAL unit'),
      header: headerNode(nal),
      read: (recorder) => (isSlice(nal.nal_unit_type) ? this.#readSlice(nal, recorder) : this.#read(nal, recorder)),
      structured,
    };
  }

  #read(nal: NalUnit, recorder: FieldRecorder): Contents {
    switch (nal.nal_unit_type) {
      case NalType.SPS: {
        const sps = readSps(payloadReader(nal, recorder.trace));
        const { width, height } = sps.croppingRectangle;
        return { note: `id ${idOfSet(nal)} · ${width}×${height} · ${profileName(sps)}` };
      }
      case NalType.PPS:
        parsePps(nal, this.#sets.sps(readPpsHead(payloadReader(nal)).seq_parameter_set_id), recorder.trace);
        return { note: `id ${idOfSet(nal)}` };
      case NalType.AUD:
        payloadReader(nal, recorder.trace).u('primary_pic_type', 3);
        return {};
      case NalType.SEI:
        readSeiMessages(payloadReader(nal), seiDialectOf(this.#sps), recorder.fields);
        return { note: recorder.fields.map(({ name }) => name).join(', '), children: recorder.fields };
      default:
        return { note: `type ${nal.nal_unit_type}` };
    }
  }

  #readSlice(nal: NalUnit, recorder: FieldRecorder): Contents {
    const slice = parseSlice(nal, this.#sets, recorder.trace);
    const qp = `QP ${slice.SliceQPY}`;
    const start =
      slice.first_mb_in_slice > 0 && `from ${slice.MbaffFrameFlag ? 'pair' : 'macroblock'} ${slice.first_mb_in_slice}`;
    const notes = [NalType[nal.nal_unit_type], SliceType[slice.slice_type], FIELD_NAMES[slice.structure], qp, start];
    return {
      note: notes.filter(Boolean).join(' · '),
      children: [
        ...structured(
          recorder.fields.map((field) => (field.name === 'slice_qp_delta' ? { ...field, note: qp } : field)),
        ),
        { name: 'slice_data', bits: 8 * slice.data.length - slice.dataBitOffset, start: slice.dataBitOffset },
      ],
    };
  }
}

function headerNode({ nal_unit_type, nal_ref_idc }: NalUnit): SyntaxNode {
  const children = [
    { name: 'forbidden_zero_bit', value: 0, bits: 1 },
    { name: 'nal_ref_idc', value: nal_ref_idc, bits: 2 },
    { name: 'nal_unit_type', value: nal_unit_type, note: NalType[nal_unit_type], bits: 5 },
  ];
  return { name: 'nal_unit_header', note: NalType[nal_unit_type], bits: totalBits(children), children };
}

export const openSyntaxReader: OpenSyntaxReader = (config) => new AvcSyntaxReader().configure(avc, config);
