// The dedicated worker. Each message brings the port of a new session; the one reply says that the script has loaded.

import type { Command } from './protocol.js';
import { Session } from './session.js';

addEventListener('message', ({ ports: [port] }) => {
  const session = new Session(port);
  port.addEventListener('message', ({ data }: MessageEvent<Command>) => session.obey(data));
  port.start();
});

postMessage('ready');
