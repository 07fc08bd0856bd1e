// The clock and the controls.

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000];
const USUAL_SHOW_SECONDS = 40;
// A live page is asked for this often, and what is new is played over the same time.
const POLL_SECONDS = 0.25;
const MOST_PEN_BUTTONS = 64;

const element = (id) => document.getElementById(id);

function setText(id, text) {
  if (element(id).textContent !== text) element(id).textContent = text;
}

function clockText(seconds) {
  const whole = Math.round(seconds), two = (number) => String(number).padStart(2, "0");
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours ? `${hours}:${two(minutes)}` : minutes}:${two(whole % 60)}`;
}

class Player {
  constructor(job) {
    Object.assign(this, { job, time: 0, following: job.live, playing: !job.live, complete: true });
    this.stage = new Stage(element("stage"), LOOKS[job.look], new Reel(job.blank), () => this.wake());
    this.penButtons = new Map();
    this.load(job.pages);
    this.#buildControls();
    if (job.live) this.#poll(0);
    else if (matchMedia("(prefers-reduced-motion: reduce)").matches) this.seek(this.total);
  }

  load(pages) {
    this.pages = pages.length ? pages : [this.job.blank];
    this.total = 0;
    this.ends = this.pages.map((page) => (this.total += page.seconds));
    for (const [, number, colour] of pages.flatMap((page) => page.runs ?? [])) {
      if (this.job.look === "pen") this.#offerPen(number, colour);
    }
    this.seek(this.time);
  }

  /** The page under way. One that has just been finished still counts, so that it can be seen. */
  get page() {
    const ended = countUpTo(this.ends.length, (index) => this.ends[index], this.time - 1e-9);
    return Math.min(ended, this.ends.length - 1);
  }

  get speed() { return Number(element("speed").value); }

  seek(time) {
    this.time = Math.min(Math.max(time, 0), this.total);
    this.wake();
  }

  scrubTo(time) {
    this.following = this.job.live && time >= this.total;
    this.seek(time);
  }

  turnPage(by) {
    this.playing = false;
    // A blank page takes no time, and so is passed over.
    const { ends, page } = this;
    const later = ends.find((end) => end > ends[page]) ?? this.total;
    this.scrubTo(by > 0 ? later : ends[Math.max(page - 1, 0)]);
  }

  togglePlay() {
    this.playing = !(this.playing || this.following);
    this.following = false;
    this.seek(this.playing && this.time >= this.total ? 0 : this.time);
  }

  wake() {
    this.request ??= requestAnimationFrame((now) => this.#frame(now));
  }

  #frame(now) {
    const elapsed = now - (this.lastFrame ?? now);
    const rate = this.following ? this.liveRate ?? 0 : this.playing * this.speed;
    // The clock waits for ink that has fallen behind, or the picture might never catch up.
    if (!this.complete) this.stage.ink.pace(elapsed);
    else this.time = Math.min(this.time + rate * Math.min(elapsed, 250) / 1000, this.total);
    if (this.playing && this.time >= this.total) {
      Object.assign(this, { playing: false, following: this.job.live });
    }
    const { page, stage } = this;
    if (stage.reel.page !== this.pages[page]) {
      stage.show(Object.assign(new Reel(this.pages[page]), { number: page }));
    }
    const seconds = this.time - (this.ends[page - 1] ?? 0);
    this.complete = stage.paint(seconds, 0.15 * (rate || this.speed));
    this.#showState();
    const moving = !this.complete || (rate > 0 && this.time < this.total);
    Object.assign(this, { request: null, lastFrame: moving ? now : null });
    if (moving) this.wake();
  }

  #showState() {
    const clock = `${clockText(this.time)} / ${clockText(this.total)}`;
    setText("clock", clock);
    setText("page", `Page ${this.page + 1} of ${this.pages.length}`);
    setText("whole", `${Math.round(100 * this.stage.zoom)}%`);
    element("scrub").value = 1000 * this.time / (this.total || 1);
    element("scrub").setAttribute("aria-valuetext", clock);
    element("play").setAttribute("aria-label", this.playing || this.following ? "Pause" : "Play");
    element("live").setAttribute("aria-pressed", this.following);
    element("stage").setAttribute("aria-busy", !this.complete);
    element("paging").hidden = this.pages.length < 2;
    element("pens").hidden = !this.penButtons.size;
  }

  #offerPen(number, colour) {
    if (this.penButtons.has(number) || this.penButtons.size >= MOST_PEN_BUTTONS) return;
    const button = Object.assign(document.createElement("button"), { textContent: `Pen ${number}` });
    const { hiddenPens } = this.stage.ink;
    button.style.setProperty("--ink", colour);
    button.setAttribute("aria-pressed", true);
    button.onclick = () => {
      if (!hiddenPens.delete(number)) hiddenPens.add(number);
      button.setAttribute("aria-pressed", !hiddenPens.has(number));
      this.stage.refresh();
    };
    const place = [...this.penButtons.keys()].filter((other) => other < number).length;
    element("pens").insertBefore(button, element("pens").children[place] ?? null);
    this.penButtons.set(number, button);
  }

  #buildControls() {
    const { stage } = this;
    const usual = SPEEDS.find((speed) => speed >= 1 && this.total / speed <= USUAL_SHOW_SECONDS);
    element("speed").append(...SPEEDS.map((speed) => new Option(`${speed}×`, speed)));
    element("speed").value = usual ?? SPEEDS.at(-1);
    element("live").hidden = !this.job.live;
    if (this.job.look === "tube") setText("travel", "Dark moves");
    element("scrub").oninput = ({ target }) => this.scrubTo(target.value / 1000 * this.total);
    const clicks = {
      play: () => this.togglePlay(),
      live: () => this.scrubTo(this.total),
      earlier: () => this.turnPage(-1),
      later: () => this.turnPage(1),
      in: () => stage.zoomBy(1.5),
      out: () => stage.zoomBy(1 / 1.5),
      whole: () => stage.zoomBy(0),
      travel: () => {
        stage.ink.travel = !stage.ink.travel;
        element("travel").setAttribute("aria-pressed", stage.ink.travel);
        stage.refresh();
      },
    };
    for (const [id, action] of Object.entries(clicks)) element(id).onclick = action;
    addEventListener("keydown", (event) => this.#press(event));
  }

  #press(event) {
    const { key, target } = event;
    const native = target.tagName === "SELECT" || (key === " " && target.tagName === "BUTTON");
    if (native || event.ctrlKey || event.metaKey || event.altKey) return;
    const button = { " ": "play", PageUp: "earlier", PageDown: "later", "+": "in", "=": "in",
      "-": "out", 0: "whole", u: "travel", U: "travel" }[key];
    const arrow = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[key];
    const gear = { "[": -1, "]": 1 }[key];
    if (button) element(button).checkVisibility() && element(button).click();
    else if (arrow && event.shiftKey) this.stage.panBy(-60 * arrow[0], -60 * arrow[1]);
    else if (arrow) this.scrubTo(this.time + (arrow[0] - arrow[1]) * this.total / 100);
    else if (key === "Home" || key === "End") this.scrubTo(key === "End" ? this.total : 0);
    else if (gear) element("speed").value = SPEEDS[SPEEDS.indexOf(this.speed) + gear] ?? this.speed;
    else if (this.penButtons.has(Number(key))) this.penButtons.get(Number(key)).click();
    else return;
    event.preventDefault();
  }

  async #poll(version) {
    const asked = performance.now();
    let news;
    try {
      news = await (await fetch(`pages?after=${version}`)).json();
    } catch {
      news = { ended: true, pages: [], first: Infinity };
    }
    if (news.version !== version) {
      this.job.pages = [...this.job.pages.slice(0, news.first), ...news.pages];
      this.load(this.job.pages);
      this.liveRate = (this.total - this.time) / POLL_SECONDS;
    }
    if (news.ended) {
      if (this.following) this.seek(this.total);
      this.job.live = this.following = false;
      Object.assign(element("live"), { textContent: "Ended", disabled: true });
      return;
    }
    // A large page is asked for less often, which leaves the emulator time to work.
    const wait = Math.max(1000 * POLL_SECONDS, 3 * (performance.now() - asked));
    setTimeout(() => this.#poll(news.version), wait);
  }
}

new Player(JSON.parse(element("job").textContent));
