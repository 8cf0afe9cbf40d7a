import { createSystemClock } from '../model/system-clock.js';

export const nodeClock = /* @__PURE__ */ createSystemClock((callback) => {
  const immediate = setImmediate(callback);
  return () => clearImmediate(immediate);
});
