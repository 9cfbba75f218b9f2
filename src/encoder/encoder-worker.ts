import { postNews, serve } from '../base/workers.js';
import { LocalBackend } from './local-backend.js';

serve(
  new LocalBackend((output) => {
    const reconstruction = output.metadata.reconstruction?.data.buffer;
    postNews(output, [output.data.buffer, ...(reconstruction ? [reconstruction] : [])]);
  }),
);
