// Text is only ever set as text. The one exception is SVG, which the server has escaped.

export const $ = (selector, within = document) => within.querySelector(selector);
export const all = (selector, within = document) => [...within.querySelectorAll(selector)];

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// Replaces the children, and gives the focus back to the one that has the same key, or else to the first.
export function refill(container, fill) {
  const key = (element) => element.dataset.part ?? element.ariaLabel ?? element.textContent;
  const focused = container.contains(document.activeElement) && key(document.activeElement);
  fill(container);
  if (!focused) return;
  const children = all("[data-part], button, input", container);
  (children.find((element) => key(element) === focused) ?? $(".node", container) ?? children[0])?.focus();
}

export function fillSelect(select, prompt, groups, chosen) {
  const signature = JSON.stringify(groups);
  const listed = Object.entries(groups).filter(([, options]) => options.length).map(([label, options]) =>
    make("optgroup", { label }, ...options.map(([value, text]) => make("option", { value }, text))));
  if (select.signature !== signature) select.replaceChildren(make("option", { value: "", disabled: true }, prompt), ...listed);
  select.signature = signature; // so that a list that is open stays
  select.value = [...select.options].some((option) => option.value === chosen) ? chosen : "";
  select.disabled = !listed.length;
}

export function say(element, { tone, text, file, line, code }) {
  element.hidden = false;
  element.dataset.tone = tone;
  element.replaceChildren(text, ...(file ? [make("code", {}, `${file}, line ${line}: ${code}`)] : []));
}

// An input whose `isBeingTyped` tells that an answer must not replace its text.
export function watched(input) {
  for (const type of ["input", "change", "blur"]) input.addEventListener(type, () => { input.isBeingTyped = type === "input"; });
  return input;
}
