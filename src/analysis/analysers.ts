import type { OwnCodecName } from '../codec/codec-names.js';
import { avc } from '../demux/avc/codec.js';
import { hevc } from '../demux/hevc/codec.js';
import type { VideoConfig } from '../demux/types.js';
import { AvcPictureDescriber } from './avc/picture-describer.js';
import { AvcSyntaxReader } from './avc/syntax-reader.js';
import { HevcPictureDescriber } from './hevc/picture-describer.js';
import { HevcSyntaxReader } from './hevc/syntax-reader.js';
import type { PictureDescriber } from './picture-describer.js';
import type { SyntaxReader } from './syntax-reader.js';

interface Analyser {
  pictureDescriber(): PictureDescriber;
  syntaxReader(config: VideoConfig): SyntaxReader;
}

export const ANALYSERS: Record<OwnCodecName, Analyser> = {
  hevc: {
    pictureDescriber: () => new HevcPictureDescriber(),
    syntaxReader: (config) => new HevcSyntaxReader().configure(hevc, config),
  },
  avc: {
    pictureDescriber: () => new AvcPictureDescriber(),
    syntaxReader: (config) => new AvcSyntaxReader().configure(avc, config),
  },
};
