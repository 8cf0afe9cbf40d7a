import { BitReader } from '../../../bits/bit-reader';
import { HuffmanTable } from '../../../bits/huffman';

/** A Huffman code for differences. With an odd number of symbols, they lie evenly around zero. */
export class DeltaCode {
  private readonly table: HuffmanTable;
  private readonly zero: i32;

  constructor(codes: StaticArray<u32>) {
    this.table = HuffmanTable.fromPacked(codes);
    this.zero = codes.length & 1 ? codes.length >> 1 : 0;
  }

  static fromRows(rows: StaticArray<StaticArray<u32>>): StaticArray<DeltaCode> {
    const codes = new StaticArray<DeltaCode>(rows.length);
    for (let i = 0; i < rows.length; i++) codes[i] = new DeltaCode(rows[i]);
    return codes;
  }

  read(reader: BitReader): i32 {
    return this.table.read(reader) - this.zero;
  }
}
