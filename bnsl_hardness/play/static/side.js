// One half of the page: a picture whose parts can be pointed at, clicked and dragged.

import { $, all, make, refill, watched } from "./dom.js";

const DRAG = 6; // pixels
const ZOOM = 1.5, CLOSEST = ZOOM ** 4;
const ARROWS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
const partAt = (event) => event.target.closest?.("[data-part]");
const name = ([text, subscript]) => [text, make("sub", {}, subscript)];

export class Side {
  // `on` has the functions point(part), follow(part), and for what that returns click(now, isTap) and move(now, dx, dy).
  constructor(id, on) {
    this.root = $(`#${id}`);
    this.root.append($("#side").content.cloneNode(true));
    this.canvas = $(".canvas", this.root);
    this.json = watched($(".json", this.root));
    for (const area of [this.canvas, $(".entries", this.root)]) {
      area.onpointerdown = (event) => this.hold(event, on);
      area.onclick = (event) => event.detail || on.click(on.follow(partAt(event)?.dataset.part)); // from a screen reader
      area.onpointerover = (event) => on.point(partAt(event)?.dataset.part);
      area.onpointerleave = () => on.point();
      area.addEventListener("focusin", (event) => event.target.matches(":focus-visible") && on.point(event.target.dataset.part));
      area.addEventListener("focusout", () => on.point());
      area.onkeydown = (event) => this.press(event, area, on);
    }
    for (const button of all(".zoom button", this.root)) button.onclick = () => this.zoom(ZOOM ** button.value);
  }

  // The middle of the view stays in the middle.
  zoom(factor) {
    const { canvas } = this, { scrollLeft, scrollTop, clientWidth, clientHeight } = canvas;
    const before = Number(canvas.style.getPropertyValue("--zoom") || 1), now = Math.min(Math.max(before * factor, 1), CLOSEST);
    canvas.style.setProperty("--zoom", now);
    const kept = (scrolled, size) => (scrolled + size / 2) * now / before - size / 2;
    canvas.scrollTo(kept(scrollLeft, clientWidth), kept(scrollTop, clientHeight));
  }

  // Tab reaches a picture once, and the arrow keys walk through it.
  press(event, area, on) {
    const parts = [...all(".node, button", area), ...all(".link[data-part]", area)];
    if (ARROWS[event.key]) parts.at((parts.indexOf(event.target) + ARROWS[event.key]) % parts.length).focus();
    else if (event.key === "Enter" || event.key === " ") on.click(on.follow(event.target.dataset.part));
    else return;
    event.preventDefault();
  }

  // A click or a drag. The part is taken now, since the picture may be replaced before the button is released.
  hold(start, on) {
    const now = on.follow(partAt(start)?.dataset.part), node = start.target.closest(".node"), until = new AbortController();
    const isOnAScrollBar = start.target === start.currentTarget;
    if (start.button || isOnAScrollBar) return;
    const scale = node?.ownerSVGElement.getScreenCTM().a ?? 1;
    const way = (event) => [(event.clientX - start.clientX) / scale, (event.clientY - start.clientY) / scale];
    let isDragged = false;
    addEventListener("pointermove", (event) => {
      isDragged ||= Math.hypot(...way(event)) * scale > DRAG;
      if (isDragged) node?.setAttribute("transform", `translate(${way(event)})`);
    }, until);
    addEventListener("pointerup", (event) => {
      until.abort();
      if (isDragged && node) on.move(now, ...way(event));
      else on.click(now, start.pointerType === "touch");
    }, until);
    addEventListener("pointercancel", () => { until.abort(); node?.removeAttribute("transform"); }, until);
  }

  // Until its new picture comes, it belongs to another instance.
  outdate() {
    this.picture = null;
    this.root.classList.add("stale");
  }

  focus() {
    ($(".node", this.canvas) ?? $(".controls button", this.root))?.focus();
  }

  show(picture, draft) {
    this.picture = picture;
    this.root.classList.remove("stale");
    const rest = picture.unlisted ? [make("span", { className: "aside" }, `and ${picture.unlisted} more`)] : [];
    refill(this.canvas, (canvas) => { canvas.innerHTML = picture.svg; });
    refill($(".entries", this.root), (list) => list.replaceChildren(...picture.entries.map(entry), ...rest));
    for (const area of [this.canvas, $(".entries", this.root)]) {
      const first = $(".node, button", area);
      for (const part of all("[data-part]", area)) part.tabIndex = part === first ? 0 : -1;
    }
    if (picture.how) $(".attempt p", this.root).textContent = picture.how;
    if (!this.json.isBeingTyped) this.json.value = draft ?? picture.certificate ?? "";
    if (!picture.is_drawn) this.zoom(0);
    this.canvas.classList.toggle("summary", !picture.is_drawn);
    $(".caption", this.root).textContent = picture.caption.replaceAll(" = ", "\u00a0=\u00a0");
    $(".meters", this.root).replaceChildren(...picture.meters.map(meter));
    $(".legend", this.root).replaceChildren(...picture.legend.map(([innerHTML, text]) => make("li", { innerHTML }, text)));
  }

  answer(answer) {
    const badge = $(".answer", this.root);
    badge.textContent = badge.dataset.answer = answer ?? "";
  }

  mark(className, parts) {
    for (const part of all("[data-part]", this.root)) part.classList.toggle(className, parts.includes(part.dataset.part));
  }

  title(part) {
    const element = $(`[data-part="${part}"]`, this.root);
    return element && ($("title", element) ?? element).textContent;
  }
}

function entry({ part, child, parents, score, is_chosen }) {
  const listed = parents.flatMap((parent, i) => [i ? ", " : "", ...name(parent)]);
  const button = make("button", { ariaPressed: is_chosen }, "f(", ...name(child), " | ", ...(parents.length ? listed : "∅"), `) = ${score}`);
  button.dataset.part = part;
  return button;
}

function meter({ label, value, goal, filled, mark, is_met }) {
  const [bar, tick] = [make("i"), make("b")];
  bar.style.width = `${100 * filled}%`;
  tick.style.left = `${100 * mark}%`;
  const className = `meter ${value === "?" ? "" : is_met ? "met" : "missed"}`;
  return make("div", { className }, make("span", {}, `${label} `, make("strong", {}, value)), make("div", {}, bar, tick), make("span", {}, goal));
}
