export { SubtitleView, type SubtitleViewOptions } from './subtitle-view.js';
