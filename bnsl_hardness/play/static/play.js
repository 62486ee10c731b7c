// What each click asks of the server.

import { offered } from "./controls.js";
import { $, all, fillSelect, make, say } from "./dom.js";
import { showGadgets } from "./gadgets.js";
import { ask, askOnce, upload } from "./server.js";
import { addressed, fitsInALink, go, restored, state, travel } from "./state.js";
import { View } from "./view.js";

let queue = Promise.resolve(), unanswered = [];
let isUsersOwn = false; // the instance, as opposed to an example or a counterexample that was put there
let isWalking = true; // by keyboard. After a click, the focus says nothing about what is meant.
let opening = {}; // what the address asks for, until the server has answered once
let checking = new AbortController();

// Clicks wait for each other only until the state has moved, never for a solver.
function whenFree(work) {
  queue = queue.then(work).catch(reportError);
}

// Work that is not answered can be sent again, until the user goes on with something else.
const kept = (work) => async (...given) => {
  const isAnswered = await work(...given), left = isAnswered ? unanswered.splice(0).length : 0;
  if (isAnswered === false) unanswered.push(() => inTurn(work)(...given));
  if (left) $("#reminder").append(` ${left === 1 ? "The click that failed is" : `${left} clicks that failed are`} left out.`);
  $("#retry").hidden = !unanswered.length;
};
const inTurn = (work) => (...given) => whenFree(() => kept(work)(...given));
const retry = () => unanswered.splice(0).forEach((again) => again());

const view = new View({
  click: inTurn(click),
  edit: (control, value) => inTurn(edit)(followed(control), value),
  move: inTurn((side, now, dx, dy) => {
    const part = now(), at = state.places[side]?.[part], moved = at && { ...state.places[side], [part]: [at[0] + dx, at[1] + dy] };
    return look(at ? { places: { ...state.places, [side]: moved } } : {});
  }),
  amount: inTurn((side, { number }, value) => {
    const { certificate: text, amounts } = view.sides[side].picture;
    return look({}, { change: { side, text, amount: [number, value(amounts[number].value)] } });
  }),
  skip: inTurn(async (rest) => {
    const { instance, status } = await askOnce({ task: "skip", ...state, rest });
    $("#reduction").focus(); // the button is about to go
    return instance ? load(instance, rest) : say($("#status"), status);
  }),
});

function look(wish = {}, more = {}) {
  if (!state.instance) wish = { ...opening, ...wish };
  view.isReplacing = !more.action;
  if (wish.places && !wish.places.source) for (const side of Object.values(view.sides)) side.zoom(0); // a fresh layout is seen whole
  return go(wish, { about: view.about?.name !== (wish.reduction ?? state.reduction), ...more }, view);
}

// Editing

function load(instance, reduction = state.reduction, more = {}) {
  view.select("source", []);
  isUsersOwn = true;
  return look({ reduction, instance, places: {} }, more);
}

const pick = inTurn((reduction, notice) => {
  const isRelative = reduction.split(/[~/]/)[0] === state.reduction.split(/[~/]/)[0] || view.about?.repair === reduction;
  view.select("source", []);
  return look({ reduction, places: isRelative ? state.places : {} }, { is_carried_over: true, notice });
});

const undo = inTurn((isBack) => {
  view.select("source", []); // another part may have its number now
  return travel(isBack, view);
});

function leftOut() {
  $("#left-out").hidden = false;
}

const followed = ({ label, on }) => ({ label, on: on.map((part) => view.follow(part)) });

// The control is looked up anew, since earlier clicks may have changed its number, its parts or its value.
async function edit(meant, value) {
  const on = meant.on.map((now) => now());
  const control = offered(view.controls, on).find((other) => other.label === meant.label && !on.includes(null));
  if (!control) return leftOut();
  isUsersOwn = true;
  const action = { number: control.number, value: value?.(control.value) };
  const isAnswered = await look({}, { action, is_drawn: view.sides.source.picture.is_drawn });
  if (isAnswered && !value && on.length) view.select("source", []);
  return isAnswered;
}

// A finger cannot point without tapping, so a tap never edits by itself.
function click(side, now, isTap) {
  const part = now();
  view.show(); // what is selected must be on the picture
  if (part === null || (part && side === "source" && !view.sides.source.title(part))) leftOut();
  if (state.mode === "try") {
    const text = view.sides[side].picture?.certificate; // also one that was mapped there
    return part && look({}, { change: { side, text, click: part } });
  }
  const parts = view.selection.side === side ? view.selection.parts : [], pair = [parts[0], part];
  if (!part || parts.includes(part)) return view.select(side, []);
  const joining = side === "source" && parts.length === 1 ? offered(view.controls, pair) : [];
  if (joining.length === 1 && !isTap) return kept(edit)(followed(joining[0]));
  view.select(side, joining.length ? pair : [part]);
  if (isTap && side === "source") $("#source .below").scrollIntoView({ block: "nearest" });
}

function remove(walkedTo) {
  view.show();
  const selected = view.selection.side === "source" ? view.selection.parts : [], part = walkedTo?.();
  const removal = offered(view.controls, walkedTo && !selected.includes(part) ? [part] : selected).find(({ removes }) => removes);
  return removal && kept(edit)(followed(removal));
}

// Breaking it

async function searched() {
  const { about } = view;
  if (!view.challenge) $("#hints").textContent = "Searching…";
  const found = await (view.challenge ??= askOnce({ task: "smallest", reduction: about.name }));
  if (about !== view.about) return null;
  if (found.hints) return found;
  view.challenge = null; // the next press tries again
  $("#hints").textContent = found.status.text;
}

async function hint() {
  const found = await searched();
  if (!found) return;
  found.shown = Math.min((found.shown ?? 0) + 1, found.hints.length);
  $("#hints").textContent = found.hints.slice(0, found.shown).join(" ");
}

async function smallest() {
  const found = await searched();
  if (found) $("#hints").textContent = found.hints.slice(-2).join(" ");
  if (found?.counterexample) inTurn(load)(found.counterexample);
}

// Your own reduction

async function verify() {
  checking.abort();
  const { signal } = (checking = new AbortController());
  $("#found").hidden = true;
  say($("#check"), { tone: "busy", text: "verify is running…" });
  for await (const { check, status, counterexample } of ask({ task: "verify", reduction: "own" }, signal)) {
    say($("#check"), check ?? { ...status, text: `verify cannot run: ${status.text}` });
    if (!counterexample) continue;
    $("#found").onclick = inTurn(() => load(counterexample, "own"));
    $("#found").hidden = false;
    whenFree(() => isUsersOwn || state.attempt || state.reduction !== "own" || look({ instance: counterexample, places: {} }));
  }
}

async function watch(version) {
  const { version: now, status } = await askOnce({ task: "version" });
  if (status) {
    checking.abort();
    say($("#check"), { tone: "error", text: `Your file is not watched, so what is shown may be out of date. ${status.text}` });
    $("#status").dataset.tone = "plain";
  } else if (now !== version) {
    verify();
    whenFree(() => view.about ? look({}, { about: true }) : retry()); // without it, the page has never been shown
  }
  setTimeout(watch, status ? 1000 : 300, now);
}

// Files

async function open(form, request) {
  const { reduction, instance, notice, status } = await askOnce({ reduction: state.reduction || start.reduction, instance: state.instance, ...request });
  $("#open [role=alert]").textContent = instance ? "" : status.text;
  if (!instance) return;
  $("#open").close();
  form.reset(); // its flags were for this file
  inTurn(load)(instance, reduction, { notice });
}

async function save(side, format) {
  const certificate = view.sides[side].picture?.certificate;
  const { text, status } = await askOnce({ task: "save", ...state, side, format, certificate });
  $("#save [role=alert]").textContent = text ? "" : status.text;
  if (text) make("a", { href: URL.createObjectURL(new Blob([text])), download: `${side}.${format}` }).click();
}

// Wiring

for (const id of ["reduction", "chain", "mistake"]) $(`#${id}`).onchange = (event) => pick(event.target.value);
for (const button of all("nav button")) {
  button.onclick = inTurn(() => { view.select("source", []); return look({ mode: button.dataset.mode }); });
}
for (const button of all("[data-side] button")) button.onclick = () => save(button.parentNode.dataset.side, button.value);
for (const button of all("[data-opens]")) {
  button.onclick = inTurn(() => {
    const text = $("#open textarea"); // an edit that was not applied stays, for as long as its instance does
    if (text.defaultValue !== (state.instance ?? "")) text.value = text.defaultValue = state.instance ?? "";
    $("#link").value = location.href;
    $("#linked").hidden = !fitsInALink();
    $("#unlinked").hidden = fitsInALink();
    $(`#${button.dataset.opens} [role=alert]`).textContent = "";
    $(`#${button.dataset.opens}`).showModal();
  });
}
for (const [side, { root }] of Object.entries(view.sides)) {
  const typed = inTurn((text) => look({ draft: text || state.attempt?.side === side ? { side, text } : null }));
  $(".attempt", root).onsubmit = (event) => event.preventDefault();
  $(".attempt .json", root).onchange = (event) => typed(event.target.value);
  $(".attempt .clear", root).onclick = () => typed("");
}
$("#undo").onclick = () => undo(true);
$("#redo").onclick = () => undo(false);
$("#retry").onclick = retry;
$("#tidy").onclick = inTurn(() => look({ places: {} }));
$("#solutions").onchange = (event) => inTurn(look)({ hides_solutions: !event.target.checked });
$("#example").onclick = inTurn(() => { $("#open").close(); return load(null); });
$("#repair").onclick = () => pick(view.about.repair, view.about.repaired_by);
$("#hint").onclick = hint;
$("#smallest").onclick = smallest;
$("#show-gadgets").onclick = () => showGadgets({ reduction: state.reduction, instance: state.instance });
$("#link").onfocus = (event) => event.target.select();
$("#open-text").onsubmit = (event) => {
  event.preventDefault();
  open(event.target, { task: "parse", text: $("#open textarea").value });
};
$("#open-file").onsubmit = async (event) => {
  event.preventDefault();
  const { file, classes, flags } = Object.fromEntries(new FormData(event.target));
  open(event.target, { task: "open", flags, file: await upload(file), classes: await upload(classes) });
};
onhashchange = () => {
  const [wish, more] = addressed();
  isUsersOwn = true;
  inTurn(look)(wish, more);
};
addEventListener("pointerdown", () => { isWalking = false; });
for (const type of ["pointerup", "keydown"]) addEventListener(type, () => { $("#left-out").hidden = true; }, { capture: true });
onkeydown = (event) => {
  const { target, key } = event, isUndo = (event.ctrlKey || event.metaKey) && /^[zy]$/i.test(key);
  if ($("dialog[open]") || target.matches(".json") || target.isBeingTyped) return;
  const isAtTheSource = target === document.body || (target.closest("#source") && !target.matches("input"));
  isWalking ||= key === "Tab" || key.startsWith("Arrow");
  const walkedTo = isWalking && target.closest("#source [data-part]")?.dataset.part;
  if (isUndo) undo(!event.shiftKey && key !== "y");
  else if (["Delete", "Backspace"].includes(key) && isAtTheSource && state.mode !== "try") inTurn(remove)(walkedTo ? view.follow(walkedTo) : null);
  else if (key === "Escape") view.select("source", []);
  else return;
  event.preventDefault();
};

const start = await askOnce({ task: "start" });
if (start.status) {
  say($("#status"), start.status);
  addEventListener("storage", () => location.reload());
} else {
  const [wish, more] = restored() ? [{}, {}] : addressed();
  opening = { reduction: start.reduction, instance: start.instance, ...wish };
  isUsersOwn = Boolean(state.instance ?? opening.instance);
  view.groups = start.groups;
  fillSelect($("#reduction"), "Reduction", start.groups);
  inTurn(look)({}, more);
  if (start.groups.Yours.length) whenFree(() => { verify(); watch(start.version); });
}
