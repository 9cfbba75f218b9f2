import 'mv-video';
import type { MvVideo } from 'mv-video';
import { useRef } from 'preact/hooks';

export const Player = ({ file }: { file: File }) => (
  <mv-video
    ref={useRef<MvVideo>(null)}
    key="one"
    class="player"
    style={{ width: '100%' }}
    srcObject={file}
    controls
    width={640}
    overlay="mv cu"
    view={{ zoom: 2 }}
    ontimeupdate={({ currentTarget }) => currentTarget.frameIndex.toFixed()}
    onwarning={({ detail }) => detail.code.length}
  >
    <source src="clip.mp4" />
  </mv-video>
);
// @ts-expect-error
export const wrong = <mv-video decoder="hardware" />;
