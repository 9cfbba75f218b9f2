// A raw stream of a codec whose units come in display order. It has no times, so each unit is one picture at one rate.

import { unknownFormat } from '../errors.js';
import { ByteCursor } from '../sources/byte-cursor.js';
import { DEFAULT_FRAME_RATE, microseconds } from '../streams.js';
import type { Bytes, ReaderContext, Streams } from '../streams.js';
import { MAX_SAMPLE_BYTES, openVideoOnly } from '../track/video-only.js';
import { lostToDamage } from '../../codecs/errors.js';
import { rawStreamOf } from './signature.js';

export async function open(source: Bytes, context: ReaderContext, head: Uint8Array): Promise<Streams> {
  const found = await rawStreamOf(head);
  if (!found) throw unknownFormat('The file is not a raw stream of a known codec');
  const { codec, stream } = found;
  const knownRate = stream.frameRate ?? context.frameRate;
  const timeOf = (index: number): number => microseconds(index / (knownRate ?? DEFAULT_FRAME_RATE));
  const streams = await openVideoOnly(
    {
      coding: { codec },
      start: { position: 0, index: 0 },
      isRateAssumed: knownRate === undefined,
      async *read({ position, index }) {
        const cursor = new ByteCursor(source, position);
        const peek = (length: number): Promise<Uint8Array> => {
          if (length <= MAX_SAMPLE_BYTES) return cursor.peek(length);
          throw lostToDamage(`nothing can be read from byte ${cursor.position} on`);
        };
        for (; (await peek(1)).length > 0; index++) {
          const place = { position: cursor.position, index };
          const { length, data } = await stream.readUnit(peek);
          cursor.skip(length);
          yield { timestamp: timeOf(index), duration: timeOf(index + 1) - timeOf(index), data, place };
        }
      },
    },
    source,
    context,
  );
  return { container: 'obu', ...streams };
}
