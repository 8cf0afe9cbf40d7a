export { CanvasVideoOutput, type CanvasVideoOutputOptions } from './canvas-video-output.js';
