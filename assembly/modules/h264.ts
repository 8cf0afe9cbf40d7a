export {
  endStream,
  inputBuffer,
  nextPicture,
  refusal,
  startSample,
  startStream,
  takeDamage,
} from '../codecs/h264/exports';
