import { postNews, serve } from '../base/workers.js';
import { EncodingSession } from './encoding-session.js';

serve(
  new EncodingSession((output) => {
    const reconstruction = output.metadata.reconstruction?.data.buffer;
    postNews(output, [output.data.buffer, ...(reconstruction ? [reconstruction] : [])]);
  }),
);
