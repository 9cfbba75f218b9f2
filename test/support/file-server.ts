import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** Serves for the length of the test. Gives the origin. */
export async function serve(handle) {
  const server = createServer(handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** A file that need not exist in memory. */
export const virtualFile = (bytes) => ({ size: bytes.length, read: (start, end) => bytes.subarray(start, end) });

/** Answers with a file, in the manner of one kind of server. Adds what it sends to `sent.bytes`. */
export async function sendFile(request, response, file, manner: Record<string, unknown> = {}) {
  const { ranges = true, length = true, contentRange = true, dropAfter = Infinity, cap = Infinity, sent } = manner;
  const asked = ranges && /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '');
  const start = asked ? Number(asked[1]) : 0;
  const end = Math.min(asked?.[2] ? Number(asked[2]) + 1 : Infinity, file.size, asked ? start + cap : Infinity);
  if (asked && start >= file.size) return response.writeHead(416).end();
  response.writeHead(asked ? 206 : 200, {
    ...(length && { 'Content-Length': end - start }),
    ...(asked && contentRange && { 'Content-Range': `bytes ${start}-${end - 1}/${file.size}` }),
  });
  const stop = Math.min(end, start + dropAfter);
  for (let at = start; at < stop && !response.destroyed; at += 65_536) {
    const piece = file.read(at, Math.min(stop, at + 65_536));
    if (sent) sent.bytes += piece.length;
    await new Promise((resolve) => response.write(piece, resolve));
  }
  if (stop < end) response.socket?.end();
  else response.end();
}

/** A large file: `head`, then `count` short parts that start `stride` bytes apart with zeros between, then `tail`. */
export const spacedFile = (head, count, stride, partAt, tail) => ({
  size: head.length + count * stride + tail.length,
  read(start, end) {
    const bytes = new Uint8Array(end - start);
    const put = (part, at) => bytes.set(part.subarray(Math.max(0, start - at), end - at), Math.max(0, at - start));
    const index = Math.floor((end - 1 - head.length) / stride);
    const position = head.length + index * stride;
    put(head, 0);
    if (index >= 0 && start < position + 65_536) put(index < count ? partAt(index) : tail, position);
    return bytes;
  },
});
