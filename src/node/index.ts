export { createDataSourceFactory } from './node-parts.js';
