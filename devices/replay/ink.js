// The ink so far, kept as a picture, so that a frame costs only the lines that are new in it.

const MOST_SNAPSHOTS = 12;
const SNAPSHOT_PIXELS = 40e6;
// Browsers are slow to stroke one path that crosses itself thousands of times.
const POINTS_A_PATH = 64;

function copyOf(canvas) {
  const copy = Object.assign(document.createElement("canvas"),
    { width: canvas.width, height: canvas.height });
  copy.getContext("2d").drawImage(canvas, 0, 0);
  return copy;
}

/** Stroke the moves that reach points `from` to `to`: those that ink, or else those that do not. */
function trace(context, reel, view, from, to, inked = true) {
  const { scale, left, bottom } = view;
  const { width, height } = context.canvas;
  const margin = context.lineWidth;
  let joined = false;
  context.beginPath();
  for (let index = from; index < to; index++) {
    const lifted = reel.lifted[index];
    const dot = lifted && (index + 1 === reel.count || reel.lifted[index + 1]);
    const before = inked && dot ? index : Math.max(index - 1, 0);
    const x0 = left + reel.x(before) * scale, y0 = bottom - reel.y(before) * scale;
    const x1 = left + reel.x(index) * scale, y1 = bottom - reel.y(index) * scale;
    const seen = (inked ? dot || !lifted : lifted)
      && Math.max(x0, x1) > -margin && Math.min(x0, x1) < width + margin
      && Math.max(y0, y1) > -margin && Math.min(y0, y1) < height + margin;
    if (seen && (dot || !joined)) context.moveTo(x0, y0);
    // A line of no length would have no round ends to show.
    if (seen) context.lineTo(x1 + 0.01, y1);
    joined = seen;
  }
  context.stroke();
}

class Ink {
  constructor(look) {
    this.look = look;
    this.canvas = document.createElement("canvas");
    this.context = this.canvas.getContext("2d");
    this.hiddenPens = new Set();
    this.travel = false;
    this.quota = 2000;
  }

  /** Start afresh. With `keep`, the old picture stands in until the new one has caught up. */
  restart(reel, view, { keep = false } = {}) {
    if (!keep) this.standIn = null;
    else this.standIn ??= { canvas: copyOf(this.canvas), view: this.view };
    Object.assign(this.canvas, { width: view.width, height: view.height });
    Object.assign(this, { reel, view, drawn: 0, snapshots: [] });
  }

  /** Draw one frame's share of the way to a point, and say whether it has been reached. */
  advance(target) {
    const snapshot = this.snapshots.findLast(({ drawn }) => drawn <= target);
    if (target < this.drawn || snapshot?.drawn > this.drawn) {
      this.context.clearRect(0, 0, this.view.width, this.view.height);
      if (snapshot) this.context.drawImage(snapshot.canvas, 0, 0);
      this.drawn = snapshot?.drawn ?? 0;
    }
    const end = Math.min(target, this.drawn + Math.round(this.quota));
    while (this.drawn < end) this.#drawPath(end);
    this.#remember();
    if (end === target) this.standIn = null;
    return end === target;
  }

  /** Learn from how long a full frame took. Canvases paint later, so it cannot be timed itself. */
  pace(milliseconds) {
    this.quota = Math.min(Math.max(this.quota * (milliseconds > 30 ? 0.75 : 1.15), 1000), 16000);
  }

  #drawPath(end) {
    const { context, reel, view, drawn } = this;
    const run = reel.runOf(drawn);
    const [, pen, colour, width] = reel.runs[run];
    this.drawn = Math.min(end, drawn + POINTS_A_PATH, reel.runs[run + 1]?.[0] ?? end);
    if (this.hiddenPens.has(pen)) return;
    context.lineCap = context.lineJoin = "round";
    if (this.travel) {
      Object.assign(context, { strokeStyle: this.look.travel, lineWidth: view.ratio * 0.8 });
      trace(context, reel, view, drawn, this.drawn, false);
    }
    for (const coat of this.look.coats(colour, Math.max(width * view.scale, 0.7))) {
      Object.assign(context, coat);
      trace(context, reel, view, drawn, this.drawn);
    }
  }

  /** Keep a copy now and then, so that scrubbing backwards need not start from bare paper. */
  #remember() {
    const most = Math.min(MOST_SNAPSHOTS, SNAPSHOT_PIXELS / (this.view.width * this.view.height));
    const gap = Math.max(this.reel.count / most, 3000);
    if (this.drawn < (this.snapshots.at(-1)?.drawn ?? 0) + gap) return;
    this.snapshots.push({ drawn: this.drawn, canvas: copyOf(this.canvas) });
    // A live page keeps growing, which leaves the early ones too close together.
    if (this.snapshots.length > most) this.snapshots = this.snapshots.filter((_, i) => i % 2);
  }

  paint(context) {
    const { canvas, view } = this.standIn ?? this;
    const grown = this.view.scale / view.scale;
    context.drawImage(canvas, this.view.left - view.left * grown,
      this.view.bottom - view.bottom * grown, view.width * grown, view.height * grown);
  }
}
