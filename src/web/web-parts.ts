import { BytesDataSource } from '../datasource/bytes-data-source.js';
import type { Clock } from '../model/clock.js';
import type { HostParts } from '../source/pipeline-parts.js';

const systemClock: Clock = {
  nowUs: () => performance.now() * 1000,
  schedule(delayUs, callback) {
    const timer = setTimeout(callback, delayUs / 1000);
    return () => clearTimeout(timer);
  },
};

export function createWebParts(clock: Clock = systemClock): HostParts {
  return { clock, dataSourceFactory: () => new BytesDataSource(new Uint8Array(0)) };
}
