// RFC 9639 sections 9.1.8 and 9.3. Bytes that end with their own checksum give 0.
const CRC8_POLYNOMIAL = 0x07;
const CRC16_POLYNOMIAL = 0x8005;

const crc8Table = makeTable(CRC8_POLYNOMIAL, 8);
const crc16Table = makeTable(CRC16_POLYNOMIAL, 16);

export function crc8(start: usize, end: usize): i32 {
  let crc = 0;
  for (let at = start; at < end; at++) crc = unchecked(crc8Table[crc ^ load<u8>(at)]);
  return crc;
}

export function crc16(start: usize, end: usize): i32 {
  let crc = 0;
  for (let at = start; at < end; at++) crc = ((crc & 0xff) << 8) ^ unchecked(crc16Table[(crc >> 8) ^ load<u8>(at)]);
  return crc;
}

function makeTable(polynomial: i32, widthBits: i32): StaticArray<u16> {
  const table = new StaticArray<u16>(256);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte << (widthBits - 8);
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ ((crc >> (widthBits - 1)) & 1 ? polynomial : 0);
    table[byte] = <u16>(crc & ((1 << widthBits) - 1));
  }
  return table;
}
