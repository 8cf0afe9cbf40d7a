export { BytesDataSource } from './bytes-data-source.js';
export type { DataAccess, DataSource, DataSourceFactory, DataSpec, ResourceInfo } from './data-source.js';
export { HttpStatusError } from './errors.js';
export type { HttpOptions } from './http/http-options.js';
export type { TransferListener, TransferProgress } from './transfer-listener.js';
