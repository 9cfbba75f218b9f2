import { expect, test } from 'vitest';
import { sendFile, serve, virtualFile } from '../support/file-server.js';
import { fixture } from '../../tools/support/fixtures.js';
import { run } from './support.js';

test.each(['info', 'blocks'])('%s tells of a stall on standard error, and goes on', async (command) => {
  let requests = 0;
  const url = await serve((request, response) =>
    requests++ === 0 ? response.writeHead(429).end() : sendFile(request, response, virtualFile(fixture('main.h265'))),
  );
  expect(await run([command, url])).toMatchObject({ status: 0, errors: expect.stringContaining('stalled') });
});
