// A page unpacked: its points in order, when each is reached, and which pen draws it.

const RIBBON = ["#181820", 0.32];

function unpacked(text, Kind) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return new Kind(bytes.buffer);
}

/** Return how many of `count` rising values, got by `valueAt`, are at most `limit`. */
function countUpTo(count, valueAt, limit) {
  let low = 0;
  while (low < count) {
    const middle = (low + count) >> 1;
    if (valueAt(middle) <= limit) low = middle + 1;
    else count = middle;
  }
  return low;
}

/** Set a printer's passes in its type. A chain strikes each column as its character comes round. */
function setType({ size, cell, passes, type }) {
  const points = [], lifted = [], steps = [], rows = [];
  for (const [line, text] of passes) {
    const y = size[1] - (line + 0.5) * cell[1];
    const strikes = [...text]
      .map((character, column) => ({ strokes: type[character] ?? [], column,
        turn: (character.codePointAt(0) * 5 + column * 2) % 48 }))
      .filter(({ strokes }) => strokes.length)
      .sort((a, b) => a.turn - b.turn);
    for (const { strokes, column } of strikes) {
      let wait = 1 / strikes.length;
      for (const stroke of strokes) {
        stroke.forEach(([across, up], index) => {
          points.push((column + 0.5) * cell[0] + across, y + up);
          lifted.push(index === 0);
          steps.push(wait);
          rows.push(y);
          wait = 0;
        });
      }
    }
  }
  return { points, lifted, steps, rows, runs: [[0, 1, ...RIBBON]] };
}

class Reel {
  constructor(page) {
    const parts = page.passes ? setType(page) : {
      points: unpacked(page.points, Float32Array),
      lifted: unpacked(page.lifted, Uint8Array),
      steps: unpacked(page.steps, Float32Array),
      runs: page.runs,
    };
    Object.assign(this, parts, { page, size: page.size, count: parts.lifted.length });
    const stretch = page.seconds / (parts.steps.reduce((sum, step) => sum + step, 0) || 1);
    let time = 0;
    this.times = Float64Array.from(parts.steps, (step) => (time += step * stretch));
  }

  x(index) { return this.points[2 * index]; }

  y(index) { return this.points[2 * index + 1]; }

  /** Return how many points have been reached by a time. */
  reached(seconds) {
    if (seconds >= this.page.seconds - 1e-6) return this.count;
    return countUpTo(this.count, (index) => this.times[index], seconds);
  }

  runOf(index) { return countUpTo(this.runs.length, (run) => this.runs[run][0], index) - 1; }

  /** Return where the pen or beam is at a time, and where it has come from. */
  head(seconds) {
    const next = this.reached(seconds);
    if (next >= this.count) return null;
    const [fromX, fromY] = next ? [this.x(next - 1), this.y(next - 1)] : [0, 0];
    const since = next ? this.times[next - 1] : 0;
    const share = (seconds - since) / (this.times[next] - since);
    const [, pen, colour, width] = this.runs[this.runOf(next)];
    return {
      next, fromX, fromY, pen, colour, width, down: !this.lifted[next],
      x: fromX + share * (this.x(next) - fromX),
      y: fromY + share * (this.y(next) - fromY),
    };
  }

  /** Say whether this is an earlier reel, with only more drawn on it. */
  continues(earlier) {
    const alike = (index) => this.x(index) === earlier.x(index) && this.y(index) === earlier.y(index);
    return `${this.size}` === `${earlier.size}` && this.count >= earlier.count
      && [0, earlier.count >> 1, earlier.count - 1].every(alike);
  }
}
