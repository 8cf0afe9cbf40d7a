export { WebAudioOutput, type WebAudioOutputOptions } from './web-audio-output.js';
