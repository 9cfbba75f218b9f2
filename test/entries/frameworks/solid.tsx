import 'mv-video';

export const Player = (props: { file: File }) => (
  <mv-video
    ref={(video) => video.seekToFrame(3)}
    class="player"
    src="clip.mp4"
    controls
    prop:srcObject={props.file}
    onEnded={({ currentTarget }) => currentTarget.frameIndex.toFixed()}
    onWarning={({ detail }) => detail.code.length}
    on:viewchange={({ currentTarget }) => currentTarget.view.zoom}
  />
);
// @ts-expect-error
export const wrong = <mv-video decoder="hardware" />;
