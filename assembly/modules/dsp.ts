export { disposeAll } from '../host/resources';
export * from '../dsp/conversion';
