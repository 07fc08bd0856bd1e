// How each kind of device looks: what lies under the ink, the ink itself, and the moving part.
// `under` and `head` draw in millimetres, y up. `pixel` is the size of one on the screen.

const INCH = 25.4;

function disc(context, x, y, radius, fill) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fillStyle = fill;
  context.fill();
}

function slab(context, fill, ...box) {
  context.fillStyle = fill;
  context.fillRect(...box);
}

function sheet(context, fill, [x, y, width, height], pixel) {
  for (const spread of [7, 4, 2]) {
    const by = spread * pixel;
    slab(context, "#00000018", x - by, y - 1.6 * by, width + 2 * by, height + 2 * by);
  }
  slab(context, fill, x, y, width, height);
}

const plainCoat = (colour, lineWidth) => [{ strokeStyle: colour, lineWidth }];

const pen = {
  margin: [5, 5],
  travel: "#e0409a90",
  coats: plainCoat,

  under(context, [width, height], pixel) {
    sheet(context, "#fdfcf7", [-5, -5, width + 10, height + 10], pixel);
  },

  head(context, { x, y, down, colour }, reel, pixel) {
    slab(context, "#2a303814", x - 7 * pixel, -5, 14 * pixel, reel.size[1] + 10);
    const lift = down ? 0 : 7;
    context.translate(x, y);
    context.scale(pixel, pixel);
    disc(context, 0, 0, down ? 2 : 3.5, "#00000040");
    context.translate(0, lift);
    context.rotate(-0.5);
    context.fillStyle = colour;
    context.fill(new Path2D("M0 0L3.5 10H-3.5Z"));
    slab(context, "#c9ccd1", -4.5, 9, 9, 7);
    slab(context, "#3b4048", -6, 16, 12, 26);
    slab(context, "#ffffff30", -4, 16, 2.5, 26);
    slab(context, colour, -6, 42, 12, 7);
  },
};

const tube = {
  margin: [14, 14],
  travel: "#e8a23c70",
  afterglow: "#eafff0",

  coats(colour, lineWidth) {
    // In a display list a dim beam is a grey pen.
    const light = Math.sqrt(1 - parseInt(colour.slice(3, 5), 16) / 255);
    return [
      { strokeStyle: `rgb(30 220 100 / ${0.13 * light})`, lineWidth: lineWidth * 2 + 2.5 },
      { strokeStyle: `rgb(120 255 160 / ${light})`, lineWidth: lineWidth * 1.2 },
    ];
  },

  under(context, [width, height]) {
    const [x, y] = [width / 2, height / 2];
    const glass = context.createRadialGradient(x, y, 0, x, y, Math.hypot(x, y) * 1.1);
    glass.addColorStop(0, "#08271a");
    glass.addColorStop(1, "#03100a");
    context.beginPath();
    context.roundRect(-11, -11, width + 22, height + 22, 13);
    Object.assign(context, { fillStyle: glass, strokeStyle: "#2b302d", lineWidth: 3 });
    context.fill();
    context.stroke();
  },

  head(context, { x, y, down, next }, reel, pixel) {
    // Characters and point plot are dots, for which the beam is lit only on arrival.
    const dotting = reel.lifted[next] && reel.lifted[next + 1];
    if (!down && !dotting) return;
    if (dotting) [x, y] = [reel.x(next), reel.y(next)];
    const glow = context.createRadialGradient(x, y, 0, x, y, 16 * pixel);
    glow.addColorStop(0.12, "#ffffff");
    glow.addColorStop(0.3, "#8cffb080");
    glow.addColorStop(1, "#30ff7000");
    disc(context, x, y, 16 * pixel, glow);
  },
};

const printer = {
  margin: [21.3, 0],
  coats: plainCoat,

  under(context, [width, height], pixel) {
    const [side] = this.margin;
    sheet(context, "#fdfdf8", [-side, 0, width + 2 * side, height], pixel);
    for (let top = height; top > 0.1; top -= INCH) {
      slab(context, "#d9edd9", -2, top, width + 4, -Math.min(INCH / 2, top));
    }
    for (const [edge, inwards] of [[-side, 1], [width + side, -1]]) {
      slab(context, "#d8d8d0", edge + inwards * INCH / 2, 0, pixel, height);
      for (let y = height - INCH / 4; y > 2; y -= INCH / 2) {
        disc(context, edge + inwards * INCH / 4, y, 2, "#33373d");
      }
    }
  },

  head(context, { next, y }, reel, pixel) {
    const high = reel.page.cell?.[1] ?? INCH / 6;
    const foot = (reel.rows?.[next] ?? y) - high / 2;
    slab(context, "#f0a93c38", -6, foot, reel.size[0] + 12, high);
    slab(context, "#2c3036", -9, foot - high * 0.9, reel.size[0] + 18, high * 0.9);
    slab(context, "#8b919a", -9, foot - pixel, reel.size[0] + 18, pixel);
  },
};

const LOOKS = { pen, tube, printer };
