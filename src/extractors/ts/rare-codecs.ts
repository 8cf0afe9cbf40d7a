// Few transport streams have these, so they load when a program map names one.
export { AC4 } from '../elementary/ac4.js';
export { DTS_UHD } from '../elementary/dts-uhd.js';
export { DTS } from '../elementary/dts.js';
export { H262 } from '../elementary/h262.js';
export { H265 } from '../elementary/h265.js';
export { MPEG4_VISUAL } from '../elementary/mpeg4-visual.js';
export { MPEGH } from '../elementary/mpegh.js';
