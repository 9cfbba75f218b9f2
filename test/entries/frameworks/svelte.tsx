// What Svelte's checker makes of a template.
import 'mv-video';

svelteHTML
  .createElement('mv-video', {
    class: 'player',
    src: 'clip.mp4',
    controls: true,
    onwarning: ({ detail }) => detail.code.length,
  })
  .seekToFrame(3);
// @ts-expect-error
svelteHTML.createElement('mv-video', { decoder: 'hardware' });
