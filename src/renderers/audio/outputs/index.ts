export { PullAudioOutput, type PullAudioOutputOptions } from './pull-audio-output.js';
