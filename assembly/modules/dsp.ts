export { collectGarbage, dispose, disposeAll } from '../host/resources';
export * from '../dsp/conversion';
export * from '../dsp/speed-change';
export * from '../dsp/workbench';
