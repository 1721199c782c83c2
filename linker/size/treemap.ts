/** Squarified treemaps: rows of tiles along the shorter side, each row as square as it can be. */

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Tiles that cover `area` in proportion to `sizes`, which must be positive and largest first. */
export function treemap(sizes: readonly number[], area: Rectangle): Rectangle[] {
  const tiles: Rectangle[] = [];
  const rest = { ...area };
  const scale = area.width * area.height / sizes.reduce((sum, size) => sum + size, 0);
  for (let first = 0; first < sizes.length;) {
    const upright = rest.width >= rest.height;
    const side = upright ? rest.height : rest.width;
    const worstRatio = (total: number, last: number): number => {
      const squared = (total * scale / side) ** 2;
      return Math.max(sizes[first] * scale / squared, squared / (sizes[last] * scale));
    };
    let [end, total] = [first + 1, sizes[first]];
    while (
      end < sizes.length && worstRatio(total + sizes[end], end) <= worstRatio(total, end - 1)
    ) {
      total += sizes[end++];
    }
    const thickness = total * scale / side;
    for (let along = 0; first < end; first++) {
      const length = side * sizes[first] / total;
      tiles.push(
        upright
          ? { x: rest.x, y: rest.y + along, width: thickness, height: length }
          : { x: rest.x + along, y: rest.y, width: length, height: thickness },
      );
      along += length;
    }
    rest[upright ? "x" : "y"] += thickness;
    rest[upright ? "width" : "height"] -= thickness;
  }
  return tiles;
}
