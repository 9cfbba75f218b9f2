// A web server for this machine's own browser. It has a fixed list of files, so no request ever names a path on disk.

import { once } from 'node:events';
import { createServer } from 'node:http';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import send from 'send';

const LOOPBACK = '127.0.0.1';
const HEADERS = {
  // Shared memory, and with it decoding on several threads, needs these two.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Frame-Options': 'SAMEORIGIN',
  'X-Content-Type-Options': 'nosniff',
  // The next run may have other files at the same addresses.
  'Cache-Control': 'no-cache',
};

export interface ServedFile {
  path: string;
  /** The user's files are plain bytes to the browser, whatever their names, so that none can run as a page. */
  isData: boolean;
}

/** By the path of their URLs, unescaped. */
export type Site = Map<string, ServedFile>;

/** Resolves to the origin. Port 0 is any that is free. */
export async function serve(site: Site, port: number): Promise<string> {
  const server = createServer((request, response) => respond(site, request, response));
  await once(server.listen(port, LOOPBACK), 'listening');
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
}

function respond(site: Site, request: IncomingMessage, response: ServerResponse): void {
  response.setHeaders(new Map(Object.entries(HEADERS)));
  const refuse = (status: number, reason: string): void =>
    void response.writeHead(status, { 'Content-Type': 'text/plain', Allow: 'GET, HEAD' }).end(`${reason}\n`);
  if (!isOwn(request)) return refuse(403, 'mv-video answers only its own pages, at the address that it printed.');
  if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(405, 'Files can only be read.');
  const file = site.get(pathOf(request));
  if (!file) return refuse(404, 'Not found.');
  if (file.isData) response.setHeader('Content-Type', 'application/octet-stream');
  send(request, encodeURI(file.path), { dotfiles: 'allow', index: false, cacheControl: false })
    .on('directory', () => refuse(404, 'Not found.'))
    .pipe(response);
}

/** A foreign Host is another site whose name has been pointed at this machine. */
function isOwn({ headers: { host = '', origin }, socket }: IncomingMessage): boolean {
  const hosts = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  return hosts.includes(host.toLowerCase()) && (origin === undefined || origin === `http://${host.toLowerCase()}`);
}

function pathOf({ url = '' }: IncomingMessage): string {
  try {
    const path = decodeURIComponent(url.split('?', 1)[0]);
    return path === '/' ? '/index.html' : path;
  } catch {
    return '';
  }
}
