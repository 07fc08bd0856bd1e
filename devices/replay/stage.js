// The canvas: where the page lies on it, zooming and panning, and the painting of one frame.

const MOST_ZOOM = 400;
const MOST_AFTERGLOW = 400;

class Stage {
  constructor(canvas, look, reel, onChange) {
    Object.assign(this, { canvas, look, reel, onChange, zoom: 1, centre: [0.5, 0.5] });
    this.context = canvas.getContext("2d");
    this.backdrop = document.createElement("canvas");
    this.ink = new Ink(look);
    this.#layOut();
    new ResizeObserver(() => this.refresh()).observe(canvas);
    this.#listen();
  }

  show(reel) {
    if (reel === this.reel) return;
    const grown = reel.number === this.reel.number && reel.continues(this.reel);
    this.reel = reel;
    if (grown) this.ink.reel = reel;
    else this.#layOut();
  }

  /** Redraw at the next frame, after a change of view or of what is shown. */
  refresh() {
    this.stale = true;
    this.onChange();
  }

  /** Zoom about a point given in screen pixels from the middle of the canvas. */
  zoomBy(factor, [x, y] = [0, 0]) {
    this.panBy(-x, -y, false);
    this.zoom = Math.min(Math.max(this.zoom * factor, 1), MOST_ZOOM);
    this.panBy(x, y);
  }

  panBy(right, down, bounded = true) {
    const { scale, ratio } = this.#view();
    this.centre = [-right, down].map((by, axis) => {
      const share = this.centre[axis] + by * ratio / scale / this.reel.size[axis];
      if (!bounded) return share;
      return this.zoom === 1 ? 0.5 : Math.min(Math.max(share, 0), 1);
    });
    this.refresh();
  }

  /** Paint the page as it is at a time, and say whether all its ink is there yet. */
  paint(seconds, afterglowSeconds) {
    if (this.stale) this.#layOut({ keep: true });
    const { context, ink, look, reel } = this;
    const complete = ink.advance(reel.reached(seconds));
    context.clearRect(0, 0, this.canvas.width, this.canvas.height);
    context.drawImage(this.backdrop, 0, 0);
    ink.paint(context);
    const head = reel.head(seconds);
    if (!head) return complete;
    context.lineCap = context.lineJoin = "round";
    const lineWidth = Math.max(head.width * ink.view.scale, 0.7);
    if (look.afterglow) {
      const from = Math.max(reel.reached(seconds - afterglowSeconds), head.next - MOST_AFTERGLOW);
      Object.assign(context, { strokeStyle: look.afterglow, lineWidth: lineWidth * 1.8 });
      trace(context, reel, ink.view, from, head.next);
    }
    this.#inMillimetres(context, (pixel) => {
      if (head.down && !ink.hiddenPens.has(head.pen)) this.#unfinishedLine(head, lineWidth);
      look.head(context, head, reel, pixel);
    });
    return complete;
  }

  #unfinishedLine(head, lineWidth) {
    const { context } = this;
    context.beginPath();
    context.moveTo(head.fromX, head.fromY);
    context.lineTo(head.x, head.y);
    for (const coat of this.look.coats(head.colour, lineWidth)) {
      Object.assign(context, coat, { lineWidth: coat.lineWidth / this.ink.view.scale });
      context.stroke();
    }
  }

  #view() {
    const ratio = devicePixelRatio;
    const [width, height] = [this.canvas.clientWidth, this.canvas.clientHeight]
      .map((side) => Math.max(Math.round(side * ratio), 1));
    const [across, up] = this.reel.size.map((side, axis) => side + 2 * this.look.margin[axis]);
    const scale = this.zoom * 0.94 * Math.min(width / across, height / up);
    const [x, y] = this.centre.map((share, axis) => share * this.reel.size[axis] * scale);
    return { ratio, width, height, scale, left: width / 2 - x, bottom: height / 2 + y };
  }

  #layOut(options) {
    const view = this.#view();
    this.stale = false;
    for (const canvas of [this.canvas, this.backdrop]) {
      Object.assign(canvas, { width: view.width, height: view.height });
    }
    this.ink.restart(this.reel, view, options);
    const context = this.backdrop.getContext("2d");
    this.#inMillimetres(context, (pixel) => this.look.under(context, this.reel.size, pixel));
  }

  #inMillimetres(context, draw) {
    const { scale, left, bottom, ratio } = this.ink.view;
    context.setTransform(scale, 0, 0, -scale, left, bottom);
    draw(ratio / scale);
    context.resetTransform();
  }

  #listen() {
    const { canvas } = this;
    const fromMiddle = (event) => [event.offsetX - canvas.clientWidth / 2,
      event.offsetY - canvas.clientHeight / 2];
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      this.zoomBy(Math.exp(-pixels / 400), fromMiddle(event));
    }, { passive: false });
    canvas.addEventListener("dblclick", (event) => this.zoomBy(2, fromMiddle(event)));
    let held;
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      held = event;
    });
    canvas.addEventListener("pointermove", (event) => {
      if (event.pointerId !== held?.pointerId || !event.buttons) return;
      this.panBy(event.clientX - held.clientX, event.clientY - held.clientY);
      held = event;
    });
  }
}
