export { BytesDataSource } from './bytes-data-source.js';
export type { DataAccess, DataSource, DataSourceFactory, DataSpec, ResourceInfo } from './data-source.js';
