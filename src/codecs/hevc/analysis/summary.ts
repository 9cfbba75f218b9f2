import { parseHvcc } from '../syntax/hvcc.js';
import { endsSequence, isSlice, NalType } from '../syntax/nal-unit.js';
import { PictureOrderCounter } from '../syntax/picture-order.js';
import { profileName } from '../syntax/profile.js';
import { parseSei } from '../syntax/sei.js';
import { parseSliceSegment, SliceType } from '../syntax/slice-header.js';
import type { SliceHeader } from '../syntax/slice-header.js';
import { pictureFormatOf } from '../syntax/sps-format.js';
import type { NalUnit } from '../syntax/nal-unit.js';
import { splitNalUnits } from '../../nal/nal-framing.js';
import { damaged } from '../../../engine/bit-reader.js';
import type { VideoChunk } from '../../samples.js';
import type { PictureSummary, StreamSummary, Summariser } from '../../summary.js';
import { baseLayer, HevcHeaderReader } from '../track/headers.js';

/** Describes a stream from its headers alone. */
export class HevcSummariser implements Summariser {
  stream: StreamSummary | undefined;
  #headers = new HevcHeaderReader();
  #counter = new PictureOrderCounter();
  #lengthSize = 0;

  add({ config, data }: VideoChunk): PictureSummary | undefined {
    if (config) {
      const record = config.description && parseHvcc(config.description);
      this.#headers = new HevcHeaderReader().startWith(record?.nalUnits ?? []);
      this.#counter = new PictureOrderCounter();
      this.#lengthSize = record?.lengthSize ?? 0;
    }
    const units = splitNalUnits(data, this.#lengthSize);
    const nalUnits = baseLayer(units);
    this.#headers.read(units);
    try {
      return this.#summarise(nalUnits);
    } finally {
      if (nalUnits.some((nal) => endsSequence(nal.nal_unit_type))) this.#counter.endSequence();
    }
  }

  #summarise(nalUnits: NalUnit[]): PictureSummary | undefined {
    const segments = nalUnits.filter((nal) => isSlice(nal.nal_unit_type));
    const [first] = segments;
    if (!first || !this.#counter.canDecode(first.nal_unit_type)) return undefined;
    const slices: SliceHeader[] = [];
    for (const nal of segments) {
      const { slice } = parseSliceSegment(nal, this.#headers.sets, slices.at(-1));
      if (slice !== slices.at(-1)) slices.push(slice);
    }
    if (slices[0].SliceAddrRs !== 0) throw damaged('a picture has lost its first slice');
    const { sps } = slices[0].pps;
    const profile = sps.profile_tier_level;
    this.stream ??= {
      profile: profileName(profile),
      tier: profile.general_tier_flag ? 'High' : 'Main',
      level: Math.round(profile.general_level_idc / 3) / 10,
      format: pictureFormatOf(
        sps,
        nalUnits
          .filter((nal) => nal.nal_unit_type === NalType.PREFIX_SEI_NUT)
          .map((nal) => parseSei(nal, sps).preferred_transfer_characteristics)
          .find(Boolean),
      ),
    };
    return {
      poc: this.#counter.next(first, slices[0]).PicOrderCntVal,
      type: SliceType[Math.min(...slices.map((slice) => slice.slice_type))] as PictureSummary['type'],
      nalType: NalType[first.nal_unit_type],
      temporalId: first.TemporalId,
      qp: slices[0].SliceQpY,
      slices: slices.length,
      width: sps.conformanceWindow.width,
      height: sps.conformanceWindow.height,
    };
  }
}
