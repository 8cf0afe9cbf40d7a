/** Rising edges that divide a range of frequency or time into bands. */
export class Borders {
  /** Of bands. There is one more edge. */
  count: i32 = 0;
  private readonly edges: StaticArray<i32> = new StaticArray<i32>(72);

  @inline at(index: i32): i32 {
    return this.edges[index];
  }

  @inline get first(): i32 {
    return this.edges[0];
  }

  @inline get last(): i32 {
    return this.edges[this.count];
  }

  get isRising(): bool {
    for (let i = 0; i < this.count; i++) if (this.edges[i] >= this.edges[i + 1]) return false;
    return true;
  }

  start(edge: i32): void {
    this.count = 0;
    this.edges[0] = edge;
  }

  /** Precondition: there are at most 70 bands. */
  add(edge: i32): void {
    this.edges[++this.count] = edge;
  }

  has(edge: i32): bool {
    for (let i = 0; i <= this.count; i++) if (this.edges[i] == edge) return true;
    return false;
  }
}
