import { defineConfig } from 'vite';

// Shared memory, and with it decoding on several threads, needs a cross-origin isolated page.
const headers = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

const PAGES = ['index.html', 'compare.html', 'lab.html'];

/** The app. The package is built by tools/build/main.ts. */
export default defineConfig({
  base: './',
  // A missing video must be a 404, not index.html.
  appType: 'mpa',
  server: { headers },
  preview: { headers },
  worker: { format: 'es' },
  // Found only once the worker starts, mediabunny would make the page reload.
  optimizeDeps: {
    entries: PAGES,
    include: ['mediabunny', '@noble/hashes/legacy.js', '@noble/ciphers/aes.js', '@rgrove/parse-xml'],
  },
  build: {
    outDir: 'dist/app',
    assetsInlineLimit: 0,
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
    rolldownOptions: { input: PAGES },
  },
});
