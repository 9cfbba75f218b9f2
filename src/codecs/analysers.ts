import { AvcPictureDescriber } from './avc/analysis/picture-describer.js';
import type { VideoCodecName } from './codec.js';
import { AvcSyntaxReader } from './avc/analysis/syntax-reader.js';
import { HevcPictureDescriber } from './hevc/analysis/picture-describer.js';
import { HevcSyntaxReader } from './hevc/analysis/syntax-reader.js';
import type { PictureDescriber } from './picture-describer.js';
import type { SyntaxReader } from './nal/analysis/syntax-reader.js';

interface Analyser {
  pictureDescriber(): PictureDescriber;
  syntaxReader(): SyntaxReader;
}

export const ANALYSERS: Partial<Record<VideoCodecName, Analyser>> = {
  hevc: {
    pictureDescriber: () => new HevcPictureDescriber(),
    syntaxReader: () => new HevcSyntaxReader(),
  },
  avc: {
    pictureDescriber: () => new AvcPictureDescriber(),
    syntaxReader: () => new AvcSyntaxReader(),
  },
};
