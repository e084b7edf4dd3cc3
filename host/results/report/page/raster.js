// Draws solids into a canvas by itself, with a depth for each pixel, so that no WebGL is needed.
// A point is x and y in pixels, its nearness in pixels, and its brightness from 0 to 1.

const LIGHT = [-0.36, 0.48, 0.8]; // to the right, up, and towards the eye
const OPACITY = 0.22; // of a surface that is seen through

const brightness = (right, up, near) =>
  0.32 + 0.68 * Math.max(0, right * LIGHT[0] + up * LIGHT[1] + near * LIGHT[2]);

class Raster {
  constructor(canvas) {
    this.context = canvas.getContext("2d");
    [this.width, this.height] = [canvas.width, canvas.height];
    this.image = this.context.createImageData(this.width, this.height);
    const plane = () => new Float32Array(this.width * this.height);
    this.nearness = plane();
    // Of a body that is seen through, only the nearest and the farthest surface count.
    this.sheets = [1, -1].map((sense) => ({ sense, nearness: plane().fill(-sense * Infinity), light: plane() }));
    this.covered = new Int32Array(this.width * this.height); // the pixels that the sheets hold
    this.coveredCount = 0;
    this.colour = [0, 0, 0];
  }

  clear() {
    this.image.data.fill(0);
    this.nearness.fill(-Infinity);
  }

  solidPixel(at, near, light) {
    const { image: { data }, colour } = this;
    this.nearness[at] = near;
    data[4 * at] = colour[0] * light;
    data[4 * at + 1] = colour[1] * light;
    data[4 * at + 2] = colour[2] * light;
    data[4 * at + 3] = 255;
  }

  sheetPixel(at, near, light) {
    if (this.sheets[0].nearness[at] === -Infinity) this.covered[this.coveredCount++] = at;
    for (let i = 0; i < 2; i++) {
      const sheet = this.sheets[i];
      if (sheet.sense * near <= sheet.sense * sheet.nearness[at]) continue;
      sheet.nearness[at] = near;
      sheet.light[at] = light;
    }
  }

  // Whether what has been drawn hides all of a ball.
  hides(x, y, near, radius) {
    const { width, height, nearness } = this;
    const [right, bottom] = [Math.min(x + radius, width - 1), Math.min(y + radius, height - 1)];
    for (let row = Math.max(Math.ceil(y - radius), 0); row <= bottom; row++) {
      for (let column = Math.max(Math.ceil(x - radius), 0); column <= right; column++) {
        if (nearness[row * width + column] < near + radius) return false;
      }
    }
    return true;
  }

  ball(x, y, near, radius) {
    const { width, height, nearness } = this;
    const bottom = Math.min(y + radius, height - 1);
    for (let row = Math.max(Math.ceil(y - radius), 0); row <= bottom; row++) {
      const up = (y - row) / radius;
      const half = radius * Math.sqrt(1 - up * up);
      const last = Math.min(x + half, width - 1);
      for (let column = Math.max(Math.ceil(x - half), 0); column <= last; column++) {
        const right = (column - x) / radius;
        const bulge = Math.sqrt(Math.max(1 - right * right - up * up, 0));
        const at = row * width + column;
        if (near + radius * bulge <= nearness[at]) continue;
        this.solidPixel(at, near + radius * bulge, brightness(right, up, bulge));
      }
    }
  }

  // Its corners start at a, b and c in `p`. Seen from behind, it is left out unless `twoSided`.
  triangle(p, a, b, c, twoSided, seenThrough) {
    const { width, height, nearness } = this;
    const x = p[a], y = p[a + 1];
    const bx = p[b] - x, by = p[b + 1] - y, cx = p[c] - x, cy = p[c + 1] - y;
    const area = bx * cy - by * cx;
    if (!(area < 0 || (twoSided && area > 0))) return;
    const left = Math.max(Math.ceil(x + Math.min(0, bx, cx)), 0);
    const right = Math.min(x + Math.max(0, bx, cx), width - 1);
    const bottom = Math.min(y + Math.max(0, by, cy), height - 1);
    // Along a row, the shares of b and c are u + column * du and v + column * dv.
    const inverse = 1 / area, du = cy * inverse, dv = -by * inverse;
    const wide = right - left > 8; // only then does it pay to find where a row starts and ends
    for (let row = Math.max(Math.ceil(y + Math.min(0, by, cy)), 0); row <= bottom; row++) {
      const u = (-x * cy - (row - y) * cx) * inverse, v = (x * by + (row - y) * bx) * inverse;
      const first = wide ? Math.max(left, entry(u, du), entry(v, dv), entry(1 - u - v, -du - dv)) : left;
      const last = wide ? Math.min(right, -entry(u, -du), -entry(v, -dv), -entry(1 - u - v, du + dv)) : right;
      for (let column = Math.ceil(first); column <= last; column++) {
        const ofB = u + column * du, ofC = v + column * dv, ofA = 1 - ofB - ofC;
        if (ofA < -1e-9 || ofB < -1e-9 || ofC < -1e-9) continue;
        const near = ofA * p[a + 2] + ofB * p[b + 2] + ofC * p[c + 2];
        const at = row * width + column;
        if (near <= nearness[at]) continue;
        const light = ofA * p[a + 3] + ofB * p[b + 3] + ofC * p[c + 3];
        if (seenThrough) this.sheetPixel(at, near, light);
        else this.solidPixel(at, near, light);
      }
    }
  }

  tint(at, light) {
    const { data } = this.image;
    const below = (data[4 * at + 3] / 255) * (1 - OPACITY);
    for (let k = 0; k < 3; k++) {
      data[4 * at + k] = (below * data[4 * at + k] + OPACITY * this.colour[k] * light) / (below + OPACITY);
    }
    data[4 * at + 3] = 255 * (below + OPACITY);
  }

  // Ends a body that is seen through.
  blendSheets() {
    const [front, back] = this.sheets;
    while (this.coveredCount > 0) {
      const at = this.covered[--this.coveredCount];
      if (back.nearness[at] < front.nearness[at] - 1) this.tint(at, back.light[at]);
      this.tint(at, front.light[at]);
      front.nearness[at] = -Infinity;
      back.nearness[at] = Infinity;
    }
  }

  show() {
    this.context.putImageData(this.image, 0, 0);
  }
}

// A little before start + x * slope rises through 0.
const entry = (start, slope) => (slope > 0 ? -start / slope - 1e-4 : -Infinity);
