/** Neighbours that want events, each until some time. */
export class Gradients {
  private readonly untilUs = new Map<number, number>();

  set(neighbour: number, untilUs: number): void {
    this.untilUs.set(neighbour, untilUs);
  }

  remove(neighbour: number): boolean {
    return this.untilUs.delete(neighbour);
  }

  any(nowUs: number, except?: number): boolean {
    for (const [neighbour, untilUs] of this.untilUs)
      if (untilUs > nowUs && neighbour !== except) return true;
    return false;
  }

  all(nowUs: number, except?: number): number[] {
    const neighbours: number[] = [];
    for (const [neighbour, untilUs] of this.untilUs)
      if (untilUs > nowUs && neighbour !== except) neighbours.push(neighbour);
    return neighbours;
  }
}
