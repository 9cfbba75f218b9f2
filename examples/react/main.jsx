import 'mv-video';
import { StrictMode, useRef, useState } from 'react';
import { createRoot } from 'react-dom/client';

const App = () => {
  const video = useRef(null);
  const [overlay, setOverlay] = useState('mv cu');
  const [picture, setPicture] = useState(0);
  return (
    <>
      <mv-video
        ref={video}
        src="clip.mp4"
        controls
        overlay={overlay}
        ontimeupdate={() => setPicture(video.current.frameIndex)}
      />
      <p>
        <output>Picture {picture}</output>
        <button onClick={() => setOverlay('qp')}>Show the QP map</button>
      </p>
    </>
  );
};

createRoot(document.querySelector('#root')).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
