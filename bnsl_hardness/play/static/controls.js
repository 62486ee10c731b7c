// The buttons and numbers that edit the source. The server says which there are, and to which parts they belong.

import { make, refill } from "./dom.js";

export function offered(controls, parts) {
  const fits = (on) => on.join() === parts.join();
  return controls.filter(({ on, ordered }) => fits(on) || (!ordered && fits([...on].reverse())));
}

// `act(control, value)` gets a function for the value, since earlier clicks may still be on their way.
export function showControls(container, controls, act, ...more) {
  const signature = JSON.stringify([controls.map(({ label, value, on }) => [label, value, on]), more]);
  if (container.signature === signature) return; // so that a number that is being typed stays
  container.signature = signature;
  const made = controls.map((control) =>
    control.value === null ? make("button", { onclick: () => act(control) }, control.label) : dial(control, act));
  refill(container, () => container.replaceChildren(...more.slice(0, 1).map((text) => make("strong", {}, text)), ...made,
    ...more.slice(1).map((text) => make("span", { className: "aside" }, text))));
}

function dial(control, act) {
  const step = (by) => act(control, (now) => String(BigInt(now) + by));
  const button = (sign, verb, by) => make("button", { ariaLabel: `${verb} ${control.label}`, onclick: () => step(by) }, sign);
  const input = make("input", { value: control.value, ariaLabel: control.label, size: control.value.length });
  input.onchange = () => {
    const typed = input.value;
    input.value = control.value;
    act(control, () => typed);
  };
  input.onkeydown = (event) => {
    const by = { ArrowUp: 1n, ArrowDown: -1n }[event.key];
    if (by) step(by);
  };
  return make("span", { className: "dial" }, `${control.label} =`, button("−", "Lower", -1n), input, button("+", "Raise", 1n));
}
