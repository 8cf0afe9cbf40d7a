/** What people read about an item, with Media3's field names. What is not known is left out. */
export interface MediaMetadata {
  readonly title?: string;
  readonly artist?: string;
  readonly albumTitle?: string;
  readonly artworkUri?: string;
}
