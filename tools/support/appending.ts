import { byteStreamType } from '../../src/demux/appended/byte-stream-types.js';
import { openAppended } from '../../src/demux/appended/open.js';
import type { AppendedOptions } from '../../src/demux/appended/open.js';
import type { PacketStore } from '../../src/demux/appended/packet-store.js';
import { SegmentBuffer } from '../../src/demux/appended/segment-buffer.js';
import { StoreServer } from '../../src/demux/appended/store-server.js';
import type { Media } from '../../src/demux/types.js';

export async function addBuffer(store: PacketStore, mimeType: string): Promise<SegmentBuffer> {
  const type = byteStreamType(mimeType);
  if (!type) throw new TypeError(`${mimeType} cannot be appended.`);
  const buffer = new SegmentBuffer();
  buffer.setFormat(type, await type.openParser());
  store.buffers.push(buffer);
  return buffer;
}

export async function withAppended<T>(
  store: PacketStore,
  use: (media: Media, server: StoreServer) => Promise<T>,
  options?: AppendedOptions,
): Promise<T> {
  const server = new StoreServer(store);
  try {
    return await use(await openAppended(server.port, options), server);
  } finally {
    server.close();
  }
}
