// Shows the state, and what the server says about it. Nothing about any problem or reduction is known here.

import { offered, showControls } from "./controls.js";
import { $, all, fillSelect, make, say } from "./dom.js";
import { Side } from "./side.js";
import { future, past, state } from "./state.js";

const PATIENCE = 150; // ms for which the old pictures stay, so that a quick answer does not flicker
const NO_ANSWERS = { source_answer: null, target_answer: null };

export class View {
  about = null;
  groups = {};
  controls = [];
  traces = {};
  selection = { side: "source", parts: [] };
  pointed = null;
  // Each version of the instance links to the next. So an old one lasts only while a click on it waits.
  newest = {};
  shown = this.newest;

  // `on` has the functions click(side, now, isTap), move(side, now, dx, dy), edit(control, value),
  // amount(side, control, value) and skip(rest).
  constructor(on) {
    this.on = on;
    this.sides = Object.fromEntries(["source", "target"].map((side) => [side, new Side(side, {
      follow: (part) => side === "source" ? this.follow(part) : () => part,
      click: (...given) => on.click(side, ...given),
      move: (...given) => on.move(side, ...given),
      point: (part) => { this.pointed = part ? { side, parts: [part] } : null; this.light(); },
    })]));
  }

  // A part of the source as it is shown now. The function gives its name after the edits since, or null if it is gone.
  follow(part) {
    const { shown } = this;
    return () => {
      let name = part;
      for (let later = shown.next; later; later = later.next) if (name in later.renamed) name = later.renamed[name];
      return name;
    };
  }

  // The course of a request

  asked(signal) {
    clearTimeout(this.timer);
    this.show();
    this.held = { status: { tone: "busy", text: "Solving…" } };
    this.timer = setTimeout(() => signal.aborted || this.show(), PATIENCE);
    this.waitsForMore = true;
    document.body.ariaBusy = true;
  }

  // The first message has the source alone. It is held back for a moment, so that a quick image appears with it.
  heard(message, before) {
    if (message.about) this.showAbout(message.about);
    this.controls = message.controls ?? this.controls;
    this.traces = message.traces ?? (message.instance ? {} : this.traces);
    if (message.instance) {
      if (state.instance !== before.instance) {
        this.newest.next = { renamed: message.renamed };
        this.newest = this.newest.next;
      }
      const isOther = state.instance !== before.instance || state.reduction !== before.reduction || !this.sides.source.picture;
      const answer = state.mode === "try" || state.hides_solutions ? null : "solving";
      if (isOther) Object.assign(this.held, { source_answer: answer, target_answer: answer, is_stale: true });
      else if (state.mode === before.mode) delete message.source; // it would lose its marks for a moment
    }
    this.held = { ...this.held, ...(message.status?.tone === "error" && NO_ANSWERS), ...message };
    if (!message.instance || !this.waitsForMore) this.show();
  }

  settled(before, isAnswered) {
    const lost = [
      isAnswered && before.attempt && before.attempt.side !== state.attempt?.side && "your certificate",
      isAnswered && before.draft && !state.draft && "what you typed",
      isAnswered && before.instance && before.instance !== state.instance && this.isReplacing && "the instance before",
    ].filter(Boolean);
    if (isAnswered) this.reminder = lost.length && past.at(-1) === before ? `Undo brings back ${lost.join(" and ")}.` : "";
    document.body.dataset.mode = state.mode;
    for (const button of all("nav button")) button.ariaPressed = button.dataset.mode === state.mode;
    $("#solutions").checked = !state.hides_solutions;
    $("#undo").ariaDisabled = !past.length; // unlike a disabled button, it keeps the focus
    $("#redo").ariaDisabled = !future.length;
    $("#reminder").textContent = this.reminder ?? "";
    if (this.about) this.showMenus();
  }

  ended() {
    this.show();
    document.body.ariaBusy = false;
  }

  show() {
    const message = this.held ?? {};
    clearTimeout(this.timer);
    this.held = {};
    this.waitsForMore = false;
    this.shown = this.newest;
    if (message.is_stale) this.sides.target.outdate();
    if (message.is_stale || message.via) this.showVia(message.via ?? []);
    for (const [name, side] of Object.entries(this.sides)) {
      if (message[name]) side.show(message[name], state.draft?.side === name ? state.draft.text : null);
      if (message[name]?.amounts) {
        showControls($(".amounts", side.root), message[name].amounts, (...given) => this.on.amount(name, ...given));
      }
      if (`${name}_answer` in message) side.answer(message[`${name}_answer`]);
    }
    if (message.status) say($("#status"), message.status);
    if ("notice" in message) $("#notice").textContent = message.notice;
    if ("remark" in message) $("#remark").textContent = message.remark;
    const { side, parts } = this.selection;
    this.select(side, parts.filter((part) => this.sides[side].title(part)));
  }

  // The parts of the page

  showVia(steps) {
    $("#via").replaceChildren(...steps.map(([rest, problem, caption]) => make("button",
      { title: "Go on from this instance", onclick: () => this.on.skip(rest) }, "via ", make("strong", {}, problem), `: ${caption}`)));
  }

  showAbout(about) {
    this.about = about;
    this.challenge = null;
    document.title = `${about.label} · bnsl play`;
    document.body.classList.toggle("alone", about.is_alone);
    $("#repair").hidden = !about.repair;
    $("#show-gadgets").hidden = !about.has_gadgets;
    $("#hint").hidden = $("#smallest").hidden = !about.is_suspect;
    $("#hints").textContent = about.is_suspect
      ? "Edit the source until the two answers differ, or another law breaks."
      : "No fault is known here. Pick a mistake to hunt for.";
    Object.values(this.sides).forEach(({ root }, i) => {
      $("h2", root).textContent = about.sides[i][0];
      $(".question", root).textContent = about.sides[i][1];
    });
  }

  showMenus() {
    const { name, label, chains, broken } = this.about;
    const isListed = Object.values(this.groups).flat().some(([value]) => value === name);
    fillSelect($("#reduction"), "Reduction", { ...this.groups, "Shown now": isListed ? [] : [[name, label]] }, name);
    fillSelect($("#chain"), "Chain…", chains);
    fillSelect($("#mistake"), "Pick a mistake…", broken, name);
  }

  select(side, parts) {
    const { source } = this.sides, own = side === "source" ? parts : [], below = $(".below", source.root);
    const canJoin = own.length === 1 && this.controls.some(({ on }) => on.length === 2 && on.includes(own[0]));
    const advice = own.length ? canJoin && "or click another node to link or unlink the two"
      : "Click a part to change it, or two nodes to link them. Drag to move one.";
    const hadFocus = below.contains(document.activeElement);
    this.selection = { side, parts };
    showControls($(".controls", source.root), offered(this.controls, []), this.on.edit);
    showControls($(".edits", below), own.length ? offered(this.controls, own) : [], this.on.edit);
    $("strong", below).textContent = own.map((part) => source.title(part)).join(", ");
    $(".aside", below).textContent = advice || "";
    if (hadFocus && !below.contains(document.activeElement)) source.focus();
    for (const [name, each] of Object.entries(this.sides)) each.mark("selected", name === side ? parts : []);
    this.light();
  }

  light() {
    const { side, parts } = this.pointed ?? this.selection, part = parts.at(-1), { traces } = this;
    const origins = side === "source" ? [part] : Object.keys(traces).filter((origin) => traces[origin].includes(part));
    const fewest = Math.min(...origins.map((origin) => traces[origin]?.length ?? 0));
    const closest = origins.filter((origin) => traces[origin]?.length === fewest);
    this.sides.source.mark("lit", side === "source" ? [part] : closest);
    this.sides.target.mark("lit", side === "source" ? traces[part] ?? [] : [part]);
  }
}
