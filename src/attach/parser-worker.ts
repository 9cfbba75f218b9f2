// Parses what a page's own <video> plays, on a thread of its own.

import { postNews, serve } from '../base/workers.js';
import { ParserSession } from './parser-session.js';

serve(new ParserSession((port) => postNews(port, [port])));
