const PAGE_DOUBLES: number = 1 << 13;
const NONE = -1;

/** Rows of doubles in pages, so that growing copies nothing. A freed row holds the number of the next free one. */
export class RowStore {
  private readonly pages: Float64Array[] = [];
  private readonly rowLength: number;
  private readonly pageShift: number;
  private used = 0;
  private firstFree: number = NONE;

  constructor(rowLength: number) {
    this.rowLength = rowLength;
    this.pageShift = 31 - Math.clz32(Math.max(1, PAGE_DOUBLES / rowLength));
  }

  page(row: number): Float64Array {
    return this.pages[row >> this.pageShift];
  }

  /** Where the row starts in its page. */
  offset(row: number): number {
    return (row & ((1 << this.pageShift) - 1)) * this.rowLength;
  }

  field(row: number, index: number): number {
    return this.page(row)[this.offset(row) + index];
  }

  allocate(): number {
    const row = this.firstFree;
    if (row !== NONE) {
      this.firstFree = this.field(row, 0) | 0;
      return row;
    }
    if (this.used >> this.pageShift === this.pages.length) {
      this.pages.push(new Float64Array(this.rowLength << this.pageShift));
    }
    return this.used++;
  }

  clear(): void {
    this.pages.length = 0;
    this.used = 0;
    this.firstFree = NONE;
  }

  free(row: number): void {
    this.page(row)[this.offset(row)] = this.firstFree;
    this.firstFree = row;
  }
}
