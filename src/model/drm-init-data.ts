/** Says that a track is encrypted, and holds what key systems need to find its keys. */
export interface DrmInitData {
  /** Such as `cenc` or `cbcs`. */
  readonly schemeType: string;
  /** In lower-case hexadecimal. Each sample names its own key too. */
  readonly defaultKeyId?: string;
  /** For each key system, its id with dashes, and its whole pssh box. */
  readonly schemeDatas: readonly { readonly uuid: string; readonly data: Uint8Array }[];
}
