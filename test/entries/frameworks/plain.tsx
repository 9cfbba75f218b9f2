import type { MvVideoProps } from 'mv-video';

export const props: MvVideoProps = { src: 'clip.mp4', controls: true };
// @ts-expect-error
export const wrong: MvVideoProps = { decoder: 'hardware' };
