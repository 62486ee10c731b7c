// The buttons and numbers that edit the source. The server says which there are, and to which parts they belong.

import { make, watched } from "./dom.js";

export function offered(controls, parts) {
  const fits = (on) => on.join() === parts.join();
  return controls.filter(({ on, ordered }) => fits(on) || (!ordered && fits([...on].reverse())));
}

// `act(control, value)` gets a function for the value, since earlier clicks may still be on their way.
// An element stays for as long as its control does, or a click that has begun on it would be lost.
export function showControls(container, controls, act) {
  const old = new Map([...container.children].map((element) => [element.key, element]));
  const wanted = controls.map((control) => {
    const key = JSON.stringify([control.label, control.on]);
    const element = old.get(key) ?? (control.value === null ? make("button", { onclick: () => act(control) }, control.label) : dial(control, act));
    element.show?.(control.value);
    return Object.assign(element, { key });
  });
  for (const element of old.values()) if (!wanted.includes(element)) element.remove();
  wanted.forEach((element, i) => container.children[i] === element || container.insertBefore(element, container.children[i]));
}

function dial(control, act) {
  const step = (by) => act(control, (now) => String(BigInt(now) + by));
  const button = (sign, verb, by) => make("button", { type: "button", ariaLabel: `${verb} ${control.label}`, onclick: () => step(by) }, sign);
  const input = watched(make("input", { ariaLabel: control.label }));
  input.onchange = () => {
    const typed = input.value;
    act(control, () => typed);
  };
  input.onkeydown = (event) => {
    const by = { ArrowUp: 1n, ArrowDown: -1n }[event.key];
    if (by && input.isBeingTyped) input.dispatchEvent(new Event("change"));
    if (by) step(by);
  };
  // It is wide enough for most numbers, so that the buttons stay under the mouse.
  const show = (value) => input.isBeingTyped || Object.assign(input, { value, size: Math.max(value.length, 3) });
  return make("span", { className: "dial", show }, `${control.label} =`, button("−", "Lower", -1n), input, button("+", "Raise", 1n));
}
