// The gadgets of a proved reduction, row by row: set the source's values, and see the best inner solution.

import { $, make } from "./dom.js";
import { askOnce } from "./server.js";

export async function showGadgets(request) {
  $("#gadgets div").replaceChildren("Proving…");
  $("#gadgets").showModal();
  const { gadgets, status } = await askOnce({ task: "gadgets", ...request });
  $("#gadgets div").replaceChildren(...(gadgets?.map(gadget) ?? [status.text]));
}

// The rows are listed as the switches count up.
function gadget({ title, switches, rows }) {
  const picture = make("figure"), facts = make("p", { ariaLive: "polite" });
  const radio = (name) => (value, i) => make("label", {}, make("input", { type: "radio", name, value: i, checked: !i }), value);
  const groups = switches.map(([name, values]) => make("span", { role: "radiogroup", ariaLabel: name }, `${name} =`, ...values.map(radio(name))));
  const form = make("form", {}, make("h2", {}, title), ...groups, picture, facts);
  form.onchange = () => {
    const row = rows[switches.reduce((number, [name, values]) => number * values.length + Number(form.elements[name].value), 0)];
    picture.innerHTML = row.svg;
    facts.replaceChildren(...row.facts.map(([what, text]) => make("span", {}, make("strong", {}, `${what}: `), text)));
  };
  form.onchange();
  return form;
}
