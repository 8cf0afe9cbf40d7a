// Common encryption, ISO/IEC 23001-7: what the moov box says of it.
import type { DrmInitData } from '../../model/drm-init-data.js';
import { type Box, unlessMalformed } from './box.js';
import { fourLettersAt, toHex } from './box-header.js';

const ID_BYTES = 16;
const KEY_ID_OFFSET = 4;
const MAX_KEY_BYTES = 37;

export interface Protection {
  /** The type that the entry has when it is clear. */
  readonly entryType: string | undefined;
  readonly drmInitData: DrmInitData;
  /** The fields of the tenc box, with the reserved first byte set to 1. */
  readonly defaultKey: Uint8Array | undefined;
}

/** `boxes` are those of an encrypted sample entry. Of several schemes, the first with a tenc box counts. */
export function parseProtection(boxes: Box): Protection {
  const sinfs = boxes.findAll('sinf');
  const sinf = sinfs.find((box) => box.find('schi', 'tenc')) ?? sinfs.at(0);
  const tenc = sinf?.find('schi', 'tenc')?.versionedFields();
  const defaultKey = tenc?.bytes(Math.min(tenc.leftBytes, MAX_KEY_BYTES)).slice().fill(1, 0, 1);
  const keyId = defaultKey?.subarray(KEY_ID_OFFSET, KEY_ID_OFFSET + ID_BYTES);
  const schemeType =
    sinf
      ?.find('schm')
      ?.versionedFields()
      .fourLetters()
      .replace(/[^ -~]/g, '?') ?? 'unknown';
  return {
    entryType: sinf?.find('frma')?.fields().fourLetters(),
    drmInitData: { schemeType, ...(keyId && { defaultKeyId: toHex(keyId).toLowerCase() }), schemeDatas: [] },
    defaultKey,
  };
}

/** Copies of the pssh boxes in a moov or moof box. */
export function parseKeySystems(parent: Box): DrmInitData['schemeDatas'] {
  return parent.findAll('pssh').flatMap((pssh) => unlessMalformed(() => parseKeySystem(pssh)) ?? []);
}

/** The sgpd box that lists keys. */
export function findKeyGroups(stbl: Box): Box | undefined {
  return stbl.findAll('sgpd').find(({ body }) => fourLettersAt(body, 4) === 'seig');
}

function parseKeySystem(pssh: Box): DrmInitData['schemeDatas'][number] {
  const id = toHex(pssh.versionedFields().bytes(ID_BYTES)).toLowerCase();
  const data = new Uint8Array(8 + pssh.body.length);
  new DataView(data.buffer).setUint32(0, data.length);
  data.set(
    Array.from(pssh.type, (letter) => letter.charCodeAt(0)),
    4,
  );
  data.set(pssh.body, 8);
  return { uuid: id.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'), data };
}
