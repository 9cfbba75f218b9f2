import { build } from 'vite';

/** What loads together anyway. Left to itself, the bundler makes some forty chunks of it. */
const GROUPS = [
  {
    name: 'common',
    test: /src\/((base|picture|engine|decoder|demux\/(sources|track)|codecs\/nal\/track)\/|(demux|codecs|codecs\/nal)\/[^/]+$)/,
  },
  { name: 'hevc', test: /src\/codecs\/hevc\/(syntax|decoding\/(?!picture-hash)|track|analysis\/header-stream)/ },
  { name: 'avc', test: /src\/codecs\/avc\/(syntax|decoding|track|analysis\/header-stream)/ },
  { name: 'mp4', test: /src\/demux\/mp4\// },
];

/**
 * Replaces the command line's plain modules with a few bundles. Node takes longer to load some eighty modules than
 * to decode a short clip.
 */
export async function buildCli(): Promise<void> {
  await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    ssr: { noExternal: true },
    build: {
      ssr: true,
      target: 'node20',
      outDir: 'dist/lib/src/cli',
      license: { fileName: 'THIRD-PARTY-LICENSES.md' },
      rolldownOptions: {
        // The script of a thread lies beside the chunk that starts it.
        input: {
          main: 'src/cli/main.ts',
          'chunks/job-thread': 'src/cli/job-thread.ts',
          'chunks/trial-worker': 'src/lab/trial-worker.ts',
        },
        // The chunks lie as deep as each cores.ts, so the relative URLs of the cores hold for them too.
        output: { chunkFileNames: 'chunks/[name].js', codeSplitting: { groups: GROUPS } },
      },
    },
  });
}
