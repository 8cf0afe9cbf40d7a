export type TsExports = object;
