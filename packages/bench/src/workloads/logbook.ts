export const PAGE_LENGTH = 1024;

/**
 * Where every system's looper collects its entries. It keeps them in pages, because growing one
 * large array can cost more than the operations that are being measured.
 */
export class Logbook {
  private page: number[] = [];
  readonly pages: number[][] = [this.page];

  add(entry: number): void {
    if (this.page.length === PAGE_LENGTH) {
      this.page = [];
      this.pages.push(this.page);
    }
    this.page.push(entry);
  }
}
