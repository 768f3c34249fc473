import type { Area, Point } from '@motebed/scenario-model';

/** Looking at this many nodes takes about as long as a search of the grid. */
export const FEW_NODES = 64;

/**
 * Numbered items sorted into square cells. A point outside the area belongs to the nearest cell.
 * A row of cells is one list, so the cells that a search covers in it lie side by side in memory.
 */
export class Grid {
  /** For each row its items: by column, and within a cell in the order in which they came. */
  readonly rows: number[][];
  private readonly columns: number;
  /** For each row, where each cell begins in its list, and then the list's length. */
  private readonly starts: Int32Array;
  private readonly cellM: number;
  private readonly cellOf: Int32Array;

  constructor(area: Area, wantedCellM: number, items: number) {
    // Cells far outnumbering the items would only cost memory.
    const longestM = Math.max(area.widthM, area.heightM, 1);
    this.cellM = Math.min(longestM, Math.max(wantedCellM, longestM / Math.sqrt(16 * items)));
    this.columns = Math.max(1, Math.ceil(area.widthM / this.cellM));
    this.rows = Array.from({ length: Math.max(1, Math.ceil(area.heightM / this.cellM)) }, () => []);
    this.starts = new Int32Array((this.columns + 1) * this.rows.length);
    this.cellOf = new Int32Array(items).fill(-1);
  }

  column(xM: number): number {
    return indexAmong(this.columns, xM / this.cellM);
  }

  row(yM: number): number {
    return indexAmong(this.rows.length, yM / this.cellM);
  }

  /** Where a cell begins in its row's list. It ends where that of the next column begins. */
  start(row: number, column: number): number {
    return this.starts[row * (this.columns + 1) + column]!;
  }

  put(item: number, { xM, yM }: Point): void {
    const row = this.row(yM);
    const column = this.column(xM);
    const cell = row * this.columns + column;
    const old = this.cellOf[item]!;
    if (old === cell) return;
    if (old >= 0) this.remove(item, Math.floor(old / this.columns), old % this.columns);
    this.rows[row]!.splice(this.start(row, column + 1), 0, item);
    this.resize(row, column, 1);
    this.cellOf[item] = cell;
  }

  /** Whether any item in the cells within a radius of a point passes a test. */
  some({ xM, yM }: Point, radiusM: number, test: (item: number) => boolean): boolean {
    for (let row = this.row(yM - radiusM); row <= this.row(yM + radiusM); row++) {
      const end = this.start(row, this.column(xM + radiusM) + 1);
      for (let i = this.start(row, this.column(xM - radiusM)); i < end; i++)
        if (test(this.rows[row]![i]!)) return true;
    }
    return false;
  }

  private remove(item: number, row: number, column: number): void {
    const items = this.rows[row]!;
    items.splice(items.indexOf(item, this.start(row, column)), 1);
    this.resize(row, column, -1);
  }

  private resize(row: number, column: number, change: number): void {
    const first = row * (this.columns + 1);
    for (let i = first + column + 1; i <= first + this.columns; i++) this.starts[i]! += change;
  }
}

function indexAmong(cells: number, position: number): number {
  if (position >= cells) return cells - 1;
  return position > 0 ? position | 0 : 0;
}
