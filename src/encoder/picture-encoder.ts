import { joinBytes } from '../base/bytes.js';
import type { PictureSamples } from '../codecs/hevc/decoding/picture-samples.js';
import type { ReferencePicture } from '../codecs/hevc/decoding/picture-buffer.js';
import { hasSliceFlag } from '../codecs/hevc/syntax/extension.js';
import { parseNalUnit } from '../codecs/hevc/syntax/nal-unit.js';
import { parseSliceSegment } from '../codecs/hevc/syntax/slice-header.js';
import type { SliceSegment } from '../codecs/hevc/syntax/slice-header.js';
import type { CodedSlices, PictureCoder } from './picture-coder.js';
import type { ReferenceSet } from './picture-structure.js';
import type { Sequence } from './sequence.js';
import { encodeWithBestPrediction } from './slice-prediction.js';
import { escapeBytes } from './syntax/nal-writer.js';
import { writeSegmentHeader } from './syntax/slice-header-writer.js';
import type { PictureHeaderFields } from './syntax/slice-header-writer.js';

export interface PictureTask extends PictureHeaderFields {
  source: PictureSamples;
  references: ReferenceSet<ReferencePicture>;
}

export interface CodedPicture extends CodedSlices {
  segmentUnits: Uint8Array[];
}

/** Stands for slice data that is not there yet. */
const NO_DATA = Uint8Array.of(0x80);

/** Codes one picture to its slice segment NAL units. It changes nothing, so a picture can be tried in several ways. */
export function encodePicture(coder: PictureCoder, sequence: Sequence, task: PictureTask): CodedPicture {
  if (task.type === 'I' || !hasSliceFlag(sequence.pps.sps)) return encodeAsTold(coder, sequence, task);
  return encodeWithBestPrediction(sequence.segments, (implicitSlices) =>
    encodeAsTold(coder, sequence, { ...task, implicitSlices }),
  );
}

function encodeAsTold(coder: PictureCoder, sequence: Sequence, task: PictureTask): CodedPicture {
  const { poc, source, references } = task;
  const coded = coder.code({
    segments: parsedHeaders(sequence, task),
    poc,
    source,
    references: { before: references.before, after: references.after, longTerm: [], hasGaps: false },
    tools: sequence.settings.tools,
  });
  const segmentUnits = sequence.segments.map((start, index) => {
    const substreams = coded.substreams[index].map(escapeBytes);
    const sizes = substreams.slice(0, -1).map(({ length }) => length);
    return joinBytes([writeSegmentHeader(sequence.pps, task, start, sizes), ...substreams]);
  });
  return { ...coded, segmentUnits };
}

function parsedHeaders({ pps, parameterSets, segments }: Sequence, picture: PictureHeaderFields): SliceSegment[] {
  let previous: SliceSegment | undefined;
  return segments.map((start) => {
    const nal = parseNalUnit(joinBytes([writeSegmentHeader(pps, picture, start, []), NO_DATA]));
    return (previous = parseSliceSegment(nal, parameterSets, previous?.slice));
  });
}
