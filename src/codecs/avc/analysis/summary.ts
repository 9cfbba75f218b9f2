import { AccessUnitParser } from '../decoding/access-units.js';
import { frameTypeOf } from '../decoding/picture-info.js';
import { parseAvcc } from '../syntax/avcc.js';
import { NalType } from '../syntax/nal-unit.js';
import { levelOf, profileName } from '../syntax/profile.js';
import { Structure } from '../syntax/slice-header.js';
import { pictureFormatOf } from '../syntax/sps-format.js';
import { splitNalUnits } from '../../nal/nal-framing.js';
import { containerCrop } from '../container-crop.js';
import type { MvVideoError } from '../../../base/errors.js';
import type { PictureSummary, StreamSummary, Summariser } from '../../summary.js';
import type { VideoChunk, VideoConfig } from '../../samples.js';

/** Describes a stream from its headers alone, also one that we do not decode. */
export class AvcSummariser implements Summariser {
  stream: StreamSummary | undefined;
  #parser: AccessUnitParser | undefined;
  #lengthSize = 0;
  #containerSize: VideoConfig['containerSize'];
  #damage: MvVideoError | undefined;

  add({ config, data }: VideoChunk): PictureSummary | undefined {
    this.#damage = undefined;
    if (config) {
      const record = config.description && parseAvcc(config.description);
      this.#parser = new AccessUnitParser((damage) => (this.#damage ??= damage), { describesOnly: true });
      this.#lengthSize = record?.lengthSize ?? 0;
      this.#containerSize = config.containerSize;
      Array.from(this.#parser.parse(record?.nalUnits ?? []));
    }
    const pictures = [...this.#parser!.parse(splitNalUnits(data, this.#lengthSize))];
    if (this.#damage) throw this.#damage;
    if (pictures.length === 0) return undefined;
    const [{ sps, sei, structure, slices }] = pictures;
    const format = pictureFormatOf(sps, sei.preferred_transfer_characteristics);
    format.visibleRect = containerCrop(format, this.#containerSize);
    this.stream ??= { profile: profileName(sps), level: levelOf(sps), format };
    return {
      poc: Math.min(...pictures.map(({ poc }) => poc)),
      type: frameTypeOf(pictures),
      nalType: NalType[slices[0].nal_unit_type],
      ...(!sps.frame_mbs_only_flag && {
        structure: structure !== Structure.Frame ? 'fields' : slices[0].MbaffFrameFlag ? 'mbaff' : 'frame',
      }),
      qp: slices[0].SliceQPY,
      slices: pictures.reduce((sum, picture) => sum + picture.slices.length, 0),
      width: format.visibleRect.width,
      height: format.visibleRect.height,
    };
  }
}
