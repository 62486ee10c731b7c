// The page's state, and what each click asks of the server. Nothing about any problem or reduction is known here.

import { offered, showControls } from "./controls.js";
import { $, all, fillSelect, make, say } from "./dom.js";
import { ask, askOnce, upload } from "./server.js";
import { Side } from "./side.js";

const PATIENCE = 150; // ms for which the old pictures stay, so that a quick answer does not flicker
const LONGEST_LINK = 100_000;
const MODES = ["edit", "try", "break"];

let state = { reduction: "", instance: null, places: {} }; // what undo brings back
let mode = "edit", about = null, groups = {}, controls = [], traces = {};
let shown = {}; // by side, the certificate in the picture
let selection = [], pointed = [], attempt = { side: "source" }, challenge = null;
let looking = new AbortController(), checking = new AbortController(), queue = Promise.resolve();
const past = [], future = [];
const answers = (answer) => ({ source_answer: answer, target_answer: answer });

// Clicks wait for each other only until the source is edited, never for a solver.
const inTurn = (work) => (...given) => { queue = queue.then(() => work(...given)).catch(reportError); };
const sides = Object.fromEntries(["source", "target"].map((side) => [side, new Side(side, {
  click: inTurn((part, isTap) => click(side, part, isTap)),
  point: (part) => { pointed = part ? [side, part] : []; light(); },
  move: inTurn((part, dx, dy) => {
    const [x, y] = state.places[side][part];
    return change({ places: { ...state.places, [side]: { ...state.places[side], [part]: [x + dx, y + dy] } } });
  }),
})]));

// Looking at the instance

// Resolves once the next click can be taken: when the source is edited, or an attempt is judged.
function look(more = {}) {
  looking.abort();
  looking = new AbortController();
  traces = {};
  shown = {};
  const request = {
    task: "view", ...state, about: about?.name !== state.reduction, shows_certificates: $("#solutions").checked,
    attempt: mode === "try" ? attempt : null, is_drawn: sides.source.picture?.is_drawn, ...more,
  };
  return new Promise((ready) => follow(request, looking.signal, ready).finally(ready));
}

// The first message has the source alone. It is held back for a moment, so that a quick image appears with it.
async function follow(request, signal, ready) {
  let held = { ...answers("solving"), stale: true, status: { tone: "busy", text: "Solving…" } };
  const show = () => { if (!signal.aborted) draw(held); held = {}; };
  const timer = setTimeout(show, PATIENCE);
  document.body.ariaBusy = true;
  for await (const message of ask(request, signal)) {
    take(message);
    held = { ...held, ...(message.status?.tone === "error" && answers(null)), ...message };
    if (!message.controls || !held.stale) { clearTimeout(timer); show(); }
    if (message.status || mode !== "try") ready();
  }
  if (!signal.aborted) document.body.ariaBusy = false;
}

function take(message) {
  if (message.about) showAbout(about = message.about);
  if (message.instance) state = { ...state, instance: message.instance };
  for (const side of Object.keys(sides).filter((side) => message[side])) {
    state = { ...state, places: { ...state.places, [side]: message[side].places } };
    shown[side] = message[side].certificate;
  }
  if (message.attempt && (attempt.text || attempt.click)) attempt = { side: attempt.side, text: message.attempt };
  controls = message.controls ?? controls;
  traces = message.traces ?? traces;
  if (message.instance) writeAddress();
}

function draw(message) {
  if (message.stale) sides.target.root.classList.add("stale");
  if (message.stale || message.via) showVia(message.via ?? []);
  for (const [name, side] of Object.entries(sides)) {
    if (message[name]) side.show(message[name]);
    if (`${name}_answer` in message) side.answer(message[`${name}_answer`]);
    if (message.how) $(".attempt p", side.root).textContent = message.how[name];
    if (message[name]) $(".attempt input", side.root).value = (attempt.side === name ? attempt.text : shown[name]) ?? "";
  }
  if (message.status) say($("#status"), message.status);
  if ("notice" in message) $("#notice").textContent = message.notice;
  $("#undo").disabled = !past.length;
  $("#redo").disabled = !future.length;
  select(selection.filter((part) => sides.source.title(part)));
}

function showVia(steps) {
  const go = (rest) => inTurn(async () => {
    const { instance } = await askOnce({ task: "skip", ...state, rest });
    $("#reduction").focus(); // the button is about to go
    return instance && load(instance, rest);
  });
  $("#via").replaceChildren(...steps.map(([rest, problem, caption]) =>
    make("button", { title: "Go on from this instance", onclick: go(rest) }, "via ", make("strong", {}, problem), `: ${caption}`)));
}

function showAbout({ name, label, sides: titles, chains, broken, repair, is_suspect }) {
  const isListed = Object.values(groups).flat().some(([value]) => value === name);
  fillSelect($("#reduction"), "Reduction", { ...groups, "Shown now": isListed ? [] : [[name, name]] }, name);
  fillSelect($("#chain"), "Chain…", chains);
  fillSelect($("#mistake"), "Pick a mistake…", broken, name);
  $("#repair").hidden = !repair;
  $("#hint").hidden = $("#smallest").hidden = !is_suspect;
  $("#hints").textContent = is_suspect ? "Edit the source until the two answers differ, or another law breaks." : "This reduction has no known fault. Pick a mistake to hunt for.";
  document.title = `${label} · bnsl play`;
  challenge = null;
  Object.values(sides).forEach(({ root }, i) => {
    $("h2", root).textContent = titles[i][0];
    $(".question", root).textContent = titles[i][1];
  });
}

function light() {
  const [side, part] = pointed.length ? pointed : ["source", selection.at(-1)];
  const origins = side === "source" ? [part] : Object.keys(traces).filter((origin) => traces[origin].includes(part));
  const fewest = Math.min(...origins.map((origin) => traces[origin]?.length ?? 0));
  const closest = origins.filter((origin) => traces[origin]?.length === fewest);
  sides.source.mark("lit", side === "source" ? [part] : closest);
  sides.target.mark("lit", side === "source" ? traces[part] ?? [] : [part]);
}

// Editing

async function change(next, more) {
  const before = state;
  past.push(before);
  const undone = future.splice(0);
  if ("instance" in next || "reduction" in next || more?.action) attempt = { side: attempt.side };
  if (next.places && !next.places.source) for (const side of Object.values(sides)) side.zoom(0); // a fresh layout is seen whole
  state = { ...state, ...next };
  await look(more);
  if (more?.action && state.instance === before.instance) { past.pop(); future.push(...undone); }
}

const pick = inTurn((reduction) => {
  const isRelative = (a, b) => a.split(/[~/]/)[0] === b.split(/[~/]/)[0] || about?.repair === a;
  selection = [];
  return change({ reduction, places: isRelative(reduction, state.reduction) ? state.places : {} }, { is_carried_over: true });
});
const load = (instance, reduction = state.reduction, more = {}) => change({ reduction, instance, places: {} }, more);
const travel = (from, to) => inTurn(() => {
  if (!from.length) return;
  to.push(state);
  state = from.pop();
  attempt = { side: attempt.side };
  return look();
});

function apply({ label, on }, value) {
  const control = offered(controls, on).find((other) => other.label === label);
  if (!value) selection = [];
  return control && change({}, { action: { number: control.number, value: value?.(control.value) } });
}

const remove = inTurn((on) => apply(offered(controls, on).find(({ removes }) => removes) ?? { on }));

// A finger cannot point without tapping, so a tap never edits by itself.
function click(side, part, isTap) {
  if (mode === "try") {
    if (!part) return;
    attempt = { side, text: shown[side], click: part }; // also one that was mapped there
    return look();
  }
  if (side === "target" || !part || selection.includes(part)) return select([]);
  const pair = [selection[0], part], joining = selection.length === 1 ? offered(controls, pair) : [];
  return joining.length === 1 && !isTap ? apply(joining[0]) : select(joining.length ? pair : [part]);
}

function select(parts) {
  const { root } = sides.source, act = inTurn(apply);
  const canJoin = (part) => controls.some(({ on }) => on.length === 2 && on.includes(part));
  selection = parts;
  showControls($(".controls", root), offered(controls, []), act);
  if (parts.length) {
    const joining = parts.length === 1 && canJoin(parts[0]) ? ["or click another node to link or unlink the two"] : [];
    showControls($(".below", root), offered(controls, parts), act, parts.map((part) => sides.source.title(part)).join(", "), ...joining);
  } else {
    showControls($(".below", root), [], act, "", "Click a part to change it, or two nodes to link them. Drag to move one.");
  }
  sides.source.mark("selected", parts);
  light();
}

function setMode(next) {
  document.body.dataset.mode = mode = MODES.includes(next) ? next : "edit";
  for (const button of all("nav button")) button.ariaPressed = button.dataset.mode === mode;
  selection = [];
}

// The address

function writeAddress() {
  const fits = state.instance.length < LONGEST_LINK;
  history.replaceState(null, "", `#${new URLSearchParams({ reduction: state.reduction, mode, ...(fits && { instance: state.instance }) })}`);
  $("#linked").hidden = !fits;
  $("#unlinked").hidden = fits;
}

function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  setMode(given.get("mode"));
  return given.has("reduction") ? { reduction: given.get("reduction"), instance: given.get("instance"), places: {} } : {};
}

// Breaking it

async function searched() {
  const { reduction } = state;
  if (!challenge) $("#hints").textContent = "Searching…";
  const mine = await (challenge ??= askOnce({ task: "smallest", reduction }));
  mine.hints ??= [mine.status.text];
  return reduction === state.reduction && mine;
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
  if (found.counterexample) inTurn(load)(found.counterexample);
}

// Your own reduction

async function verify() {
  checking.abort();
  const { signal } = (checking = new AbortController()), before = past.length;
  $("#found").hidden = true;
  say($("#check"), { tone: "busy", text: "verify is running…" });
  for await (const { check, status, counterexample } of ask({ task: "verify", reduction: "own" }, signal)) {
    say($("#check"), check ?? { tone: status.tone, text: "verify cannot run." });
    if (!counterexample) continue;
    $("#found").onclick = inTurn(() => load(counterexample, "own"));
    $("#found").hidden = false;
    if (past.length === before && state.reduction === "own" && state.instance !== counterexample) $("#found").click();
  }
}

async function watch(version) {
  const now = (await askOnce({ task: "version" })).version ?? version;
  if (now !== version) inTurn(() => { verify(); return look({ about: true }); })();
  setTimeout(watch, 300, now);
}

// Files

async function submit(event, request) {
  event.preventDefault();
  const { reduction, instance, notice, status } = await askOnce({ ...state, ...request });
  $("#open [role=alert]").textContent = instance ? "" : status.text;
  if (!instance) return;
  $("#open").close();
  inTurn(load)(instance, reduction, { notice });
}

async function save(side, format) {
  const { text, status } = await askOnce({ task: "save", ...state, side, format, certificate: shown[side] });
  $("#save [role=alert]").textContent = text ? "" : status.text;
  if (text) make("a", { href: URL.createObjectURL(new Blob([text])), download: `${side}.${format}` }).click();
}

// Wiring

for (const id of ["reduction", "chain", "mistake"]) $(`#${id}`).onchange = (event) => pick(event.target.value);
for (const button of all("nav button")) button.onclick = inTurn(() => { setMode(button.dataset.mode); return look(); });
for (const button of all("[data-side] button")) button.onclick = () => save(button.parentNode.dataset.side, button.value);
for (const button of all("[data-opens]")) {
  button.onclick = () => {
    $("#open textarea").value = state.instance;
    $("#link").value = location.href;
    $(`#${button.dataset.opens} [role=alert]`).textContent = "";
    $(`#${button.dataset.opens}`).showModal();
  };
}
for (const [side, { root }] of Object.entries(sides)) {
  const tried = inTurn((text) => { attempt = { side, text: text || null }; return look(); });
  $(".attempt", root).onsubmit = (event) => { event.preventDefault(); tried($(".attempt input", root).value); };
  $(".attempt", root).onreset = () => tried();
}
$("#undo").onclick = travel(past, future);
$("#redo").onclick = travel(future, past);
$("#tidy").onclick = inTurn(() => change({ places: {} }));
$("#solutions").onchange = inTurn(() => look());
$("#example").onclick = inTurn(() => { $("#open").close(); return load(null); });
$("#repair").onclick = () => pick(about.repair);
$("#hint").onclick = hint;
$("#smallest").onclick = smallest;
$("#link").onfocus = (event) => event.target.select();
$("#open-text").onsubmit = (event) => submit(event, { task: "parse", text: $("#open textarea").value });
$("#open-file").onsubmit = async (event) => {
  event.preventDefault();
  const { file, classes, flags } = Object.fromEntries(new FormData(event.target));
  submit(event, { task: "open", flags, file: await upload(file), classes: await upload(classes) });
};
onhashchange = inTurn(() => change(readAddress()));
onkeydown = (event) => {
  const isUndo = (event.ctrlKey || event.metaKey) && /^[zy]$/i.test(event.key);
  if ($("dialog[open]") || (event.target.matches("input") && !(isUndo && event.target.closest(".dial")))) return;
  const walkedTo = event.target.closest("#source [data-part]:focus-visible")?.dataset.part;
  const part = walkedTo && !selection.includes(walkedTo) ? [walkedTo] : selection;
  if (isUndo) $(event.shiftKey || event.key === "y" ? "#redo" : "#undo").onclick();
  else if (["Delete", "Backspace"].includes(event.key) && mode !== "try") remove(part);
  else if (event.key === "Escape") select([]);
  else return;
  event.preventDefault();
};

const start = await askOnce({ task: "start" });
if (start.status) {
  say($("#status"), start.status);
  addEventListener("storage", () => location.reload());
} else {
  groups = start.groups;
  fillSelect($("#reduction"), "Reduction", groups);
  state = { ...state, reduction: start.reduction, instance: start.instance, ...readAddress() };
  inTurn(look)();
  if (groups.Yours.length) inTurn(() => { verify(); watch(start.version); })();
}
