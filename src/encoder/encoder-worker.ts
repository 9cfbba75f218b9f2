import { EncodingSession } from './encoding-session.js';
import { asEncodingError } from './protocol.js';
import type { EncoderReply, EncoderRequest } from './protocol.js';

function reply(message: EncoderReply, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

const session = new EncodingSession((output) => {
  const reconstruction = output.metadata.reconstruction?.data.buffer;
  reply({ kind: 'output', output }, [output.data.buffer, ...(reconstruction ? [reconstruction] : [])]);
});

addEventListener('message', async ({ data }: MessageEvent<EncoderRequest>) => {
  try {
    await session.run(data);
    reply({ kind: 'done' });
  } catch (error) {
    const { code, message } = asEncodingError(error);
    reply({ kind: 'failure', code, message });
  }
});
