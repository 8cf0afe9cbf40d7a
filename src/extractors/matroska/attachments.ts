// RFC 9559 sections 5.1.6 and 21.1.
import { definedFields } from '../../model/defined-fields.js';
import { FRONT_COVER, type MediaMetadata, mergeMetadata } from '../../model/media-metadata.js';
import type { ExtractorInput } from '../extractor.js';
import { metadataFromPicture } from '../metadata/artwork.js';
import { MAX_TAG_BYTES } from '../metadata/limits.js';
import { decodeUtf8OrLatin1, untilZero } from '../metadata/text-encodings.js';
import { type ElementHeader, loadElement, peekHeader } from './element.js';
import { MAX_ATTACHMENTS } from './limits.js';

const Id = { FILE: 0x61a7, DESCRIPTION: 0x467e, NAME: 0x466e, MEDIA_TYPE: 0x4660, DATA: 0x465c } as const;
const MAX_TEXT_BYTES = 4096;

/** Lists the files, and loads only the pictures: fonts often take tens of megabytes. */
export async function readAttachments(input: ExtractorInput, attachments: ElementHeader): Promise<MediaMetadata> {
  let metadata: MediaMetadata = {};
  let budgetBytes = MAX_TAG_BYTES;
  for await (const file of childrenOf(input, attachments)) {
    if (file.id !== Id.FILE) continue;
    const texts = new Map<number, string>();
    let data: Uint8Array | undefined;
    for await (const field of childrenOf(input, file)) {
      const sizeBytes = field.end - field.start;
      if (field.id !== Id.DATA) {
        const text = sizeBytes <= MAX_TEXT_BYTES ? await loadElement(input, field) : undefined;
        if (text) texts.set(field.id, decodeUtf8OrLatin1(untilZero(text.body)));
      } else if (sizeBytes <= budgetBytes && (!texts.has(Id.MEDIA_TYPE) || isPicture(texts))) {
        data = (await loadElement(input, field))?.body;
        budgetBytes -= sizeBytes;
      }
    }
    metadata = mergeMetadata(metadata, describeFile(texts, isPicture(texts) ? data : undefined));
  }
  return metadata;
}

function isPicture(texts: ReadonlyMap<number, string>): boolean {
  return /^image\//i.test(texts.get(Id.MEDIA_TYPE) ?? '') || /\.(jpe?g|png)$/i.test(texts.get(Id.NAME) ?? '');
}

function describeFile(texts: ReadonlyMap<number, string>, data: Uint8Array | undefined): MediaMetadata {
  const [fileName, mimeType, description] = [Id.NAME, Id.MEDIA_TYPE, Id.DESCRIPTION].map((id) => texts.get(id));
  const pictureType = /^cover\./i.test(fileName ?? '') ? FRONT_COVER : undefined;
  return {
    ...(data && metadataFromPicture({ data, mimeType, pictureType, description })),
    entries: [{ scheme: 'matroska', key: 'AttachedFile', ...definedFields({ fileName, mimeType, description, data }) }],
  };
}

async function* childrenOf(input: ExtractorInput, parent: ElementHeader): AsyncGenerator<ElementHeader> {
  for (let position = parent.start, count = 0; position < parent.end && count < MAX_ATTACHMENTS; count++) {
    input.seek(position);
    const child = await peekHeader(input);
    if (!child || child.end > parent.end) return;
    yield child;
    position = child.end;
  }
}
