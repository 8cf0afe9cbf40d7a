export { SpeakerAudioOutput, type SpeakerAudioOutputOptions } from './speaker-audio-output.js';
