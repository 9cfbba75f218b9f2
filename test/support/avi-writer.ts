// Writes AVI in all the ways that muxers do, and some that they should not.
import { ascii } from './flv-writer.js';
import { join } from '../../tools/support/fixtures.js';

const words = (...values) => new Uint8Array(Uint32Array.from(values).buffer);
const pair = (low, high) => low + high * 2 ** 16;
const chunk = (id, data, size = data.length) => join(ascii(id), words(size), data, new Uint8Array(data.length & 1));

function videoHeader({ fourCc = 'H264', record = new Uint8Array(0), shape }, length) {
  return [
    chunk('strh', join(ascii(`vids${fourCc}`), words(0, 0, 0, 1, 25, 0, length, 0, 0, 0, 0, 0))),
    chunk('strf', join(words(40 + record.length, 96, 64, pair(1, 24)), ascii(fourCc), words(0, 0, 0, 0, 0), record)),
    ...(shape ? [chunk('vprp', words(0, 0, 25, 96, 64, pair(shape[1], shape[0]), 96, 64, 0))] : []),
  ];
}

function soundHeader({ tag, rate = 44_100, bytesPerSecond, blockAlign = 1, depth = 0, frameSamples }) {
  const timing = frameSamples ? [frameSamples, rate] : [blockAlign, bytesPerSecond];
  return [
    chunk('strh', join(ascii('auds'), words(0, 0, 0, 0, ...timing, 0, 0, 0, 0, frameSamples ? 0 : blockAlign, 0, 0))),
    chunk('strf', words(pair(tag, 1), rate, bytesPerSecond ?? 0, pair(blockAlign, depth))),
  ];
}

/**
 * `items` are `{ id, data, isKey }`; one that `isPhantom` is only in the index. `index` is `relative`, `absolute`,
 * `open-dml` (which also puts half of the items into an AVIX list) or `none`.
 */
export function writeAvi(items, options: Record<string, unknown> = {}) {
  const { index = 'relative', sound, inRecords, isUnfinished, isUnpadded } = options;
  const list = (id, type, ...parts) => chunk(id, join(ascii(type), ...parts), isUnfinished ? 0 : undefined);
  const ids = sound ? ['00dc', '01wb'] : ['00dc'];
  const half = items.length >> 1;
  const groups = index === 'open-dml' ? [items.slice(0, half), items.slice(half)] : [items];
  const parts = ids.map(() => groups.map(() => 0));
  const header = () => {
    const length = isUnfinished ? 0 : items.filter(({ id }) => id === '00dc').length;
    const lists = [videoHeader(options, length), ...(sound ? [soundHeader(sound)] : [])].map((chunks, stream) => {
      const entries = parts[stream].flatMap((position) => [position, 0, 0, 0]);
      const superIndex = join(words(4, groups.length), ascii(ids[stream]), words(0, 0, 0, ...entries));
      return list('LIST', 'strl', ...chunks, chunk(index === 'open-dml' ? 'indx' : 'JUNK', superIndex));
    });
    if (index === 'open-dml') lists.push(list('LIST', 'odml', chunk('dmlh', words(items.length))));
    return list('LIST', 'hdrl', chunk('avih', words(40_000, ...Array(13).fill(0))), ...lists);
  };

  let position = header().length;
  const lists = groups.map((group, number) => {
    const moviStart = (position += 24) - 4;
    const written = [];
    const write = (bytes) => (position += written[written.push(bytes) - 1].length);
    const entries = group.map((item) => {
      const padded = chunk(item.id, item.data);
      const bytes = isUnpadded ? padded.subarray(0, 8 + item.data.length) : padded;
      const entry = { ...item, position: position + (inRecords ? 12 : 0) };
      if (!item.isPhantom) write(inRecords ? list('LIST', 'rec ', bytes, chunk('JUNK', new Uint8Array(5))) : bytes);
      return entry;
    });
    for (const [stream, id] of index === 'open-dml' ? ids.entries() : []) {
      const own = entries.filter((entry) => entry.id === id);
      const rows = own.flatMap((it) => [it.position + 8 - moviStart, it.data.length + (it.isKey ? 0 : 2 ** 31)]);
      parts[stream][number] = position;
      write(chunk(`ix0${stream}`, join(words(pair(2, 256), own.length), ascii(id), words(moviStart, 0, 0, ...rows))));
    }
    const base = index === 'relative' ? moviStart : 0;
    const rows = entries.map((it) => join(ascii(it.id), words(it.isKey ? 16 : 0, it.position - base, it.data.length)));
    const oldIndex = index === 'relative' || index === 'absolute' ? [chunk('idx1', Buffer.concat(rows))] : [];
    return [list('LIST', 'movi', Buffer.concat(written)), ...oldIndex];
  });
  return join(list('RIFF', 'AVI ', header(), ...lists[0]), ...lists.slice(1).map((it) => list('RIFF', 'AVIX', ...it)));
}
