/** Browsers tell raster formats apart by themselves, and the type that the media states could be that of a page. */
export const toArtworkUrl = ({ data }) => URL.createObjectURL(new Blob([data], { type: 'image/jpeg' }));
