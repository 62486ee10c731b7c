// The one state. It moves only when the server has answered, and the address and the undo history move with it.

import { ask } from "./server.js";

const LONGEST_LINK = 100_000, MOST_KEPT = 30;
const MODES = ["edit", "try", "break"];

export let state = { reduction: "", instance: null, places: {}, attempt: null, draft: null, mode: "edit", hides_solutions: false };
export let past = [], future = [];
let asking = new AbortController();

// Asks for the state with `wish` in it. `more` is for this request alone, such as an edit.
// Resolves, to whether the server has answered, once the next click can be taken. Solving goes on after that.
export function go(wish, more, page, record = remember) {
  asking.abort();
  const { signal } = (asking = new AbortController()), before = state;
  let isAnswered = false, isSettled = false;
  return new Promise(async (resolve) => {
    const settle = () => {
      if (isSettled) return;
      isSettled = true;
      if (isAnswered) record(before, wish);
      if (isAnswered) store();
      page.settled(before, isAnswered);
      resolve(isAnswered);
    };
    page.asked(signal);
    const request = { task: "view", ...state, ...wish, ...more };
    request.replaces_instance = request.instance !== state.instance;
    for await (const message of ask(request, signal)) {
      if (message.instance) {
        isAnswered = true;
        state = { ...state, ...wish, instance: message.instance };
        const isOther = state.instance !== before.instance || state.reduction !== before.reduction;
        if (isOther && !("attempt" in wish)) Object.assign(state, { attempt: null, draft: null });
      }
      if ("attempt" in message) state = { ...state, attempt: message.attempt };
      // A draft is typed text, until the server has read it or a click takes its place.
      if ("attempt" in message && (more.change || !message.is_refused)) state.draft = null;
      for (const side of ["source", "target"].filter((side) => message[side])) {
        state = { ...state, places: { ...state.places, [side]: message[side].places } };
      }
      page.heard(message, before);
      if (message.status || state.mode !== "try") settle();
    }
    settle();
    if (!signal.aborted) page.ended();
  });
}

function remember(before, wish) {
  const essence = ({ reduction, instance, attempt, draft }) => JSON.stringify([reduction, instance, attempt, draft]);
  if (!before.instance || (essence(before) === essence(state) && !wish.places)) return;
  past.push(before);
  future = [];
}

// Undo and redo. Solutions that are hidden stay so.
export function travel(isBack, page) {
  const [from, to] = isBack ? [past, future] : [future, past];
  if (!from.length) return true;
  const wish = { ...from.at(-1), hides_solutions: state.hides_solutions };
  return go(wish, { about: true }, page, (before) => {
    const wanted = from.pop(), isTaken = state.instance === wanted.instance;
    if (!isTaken) from.unshift(wanted); // the user's file has changed: it waits at the far end, out of the way
    if (isTaken || state.instance !== before.instance) to.push(before);
  });
}

export const fitsInALink = () => state.instance?.length < LONGEST_LINK;

// The address can be passed on. The tab's own history entry also has what a link cannot hold, for a reload.
function store() {
  const { reduction, mode, instance, attempt, hides_solutions } = state;
  const link = { reduction, mode, ...(hides_solutions && { solutions: "hidden" }) };
  Object.assign(link, fitsInALink() ? { instance, ...attempt } : { instance: "too-large" });
  const hash = `#${new URLSearchParams(link)}`;
  for (const kept of [{ state, past: past.slice(-MOST_KEPT), future: future.slice(-MOST_KEPT) }, { state }, null]) {
    try { return history.replaceState(kept, "", hash); } catch { /* too large: keep less */ }
  }
}

// What the address asks for, and what to say about it.
export function addressed() {
  const given = new URLSearchParams(location.hash.slice(1));
  if (!given.has("reduction")) return [{}, {}];
  const isLeftOut = given.get("instance") === "too-large";
  const side = given.get("side"), text = given.get("text");
  const wish = {
    reduction: given.get("reduction"), instance: isLeftOut ? null : given.get("instance"), places: {},
    draft: null, attempt: text && ["source", "target"].includes(side) ? { side, text } : null,
    mode: MODES.find((mode) => mode === given.get("mode")) ?? "edit", hides_solutions: given.get("solutions") === "hidden",
  };
  return [wish, isLeftOut ? { notice: "this is the example, as the instance was too large for a link" } : {}];
}

// After a reload, the state is the one that the server answered last. Returns whether there was one.
export function restored() {
  if (!history.state?.state) return false;
  ({ state, past = [], future = [] } = history.state);
  return true;
}
