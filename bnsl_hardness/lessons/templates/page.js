"use strict";
const steps = [...document.querySelectorAll("section")];
const tabs = [...document.querySelectorAll("nav a")];
const back = document.getElementById("back");
const next = document.getElementById("next");
const current = () => Math.max(0, steps.findIndex((step) => "#" + step.id === location.hash));

function show() {
  const now = current();
  steps.forEach((step, i) => { step.hidden = i !== now; });
  tabs.forEach((tab, i) => (i === now ? tab.setAttribute("aria-current", "step") : tab.removeAttribute("aria-current")));
  back.disabled = now === 0;
  next.disabled = now === steps.length - 1;
  scrollTo(0, 0);
}

function move(by) {
  const step = steps[current() + by];
  if (step) {
    location.hash = step.id;
    show();
  }
}

// Light up everything that is part of what the element points to.
function light(element) {
  const keys = new Set(element ? element.dataset.pointsTo.split(" ") : []);
  for (const part of document.querySelectorAll("[data-part-of]")) {
    part.classList.toggle("lit", part.dataset.partOf.split(" ").some((key) => keys.has(key)));
  }
  document.body.classList.toggle("pointing", keys.size > 0);
}

// The rows of a gadget are listed as its switches count up.
for (const form of document.querySelectorAll(".rows")) {
  const choose = () => {
    const groups = [...form.querySelectorAll("[role=radiogroup]")];
    const chosen = groups.reduce((row, group) => row * group.children.length + Number(group.querySelector(":checked").value), 0);
    form.querySelectorAll(".row").forEach((row, i) => { row.hidden = i !== chosen; });
  };
  form.addEventListener("change", choose);
  addEventListener("pageshow", choose);
  choose();
}

const pointedAt = (node) => node?.closest?.("[data-points-to]");
addEventListener("mouseover", (event) => light(pointedAt(event.target) || pointedAt(document.activeElement)));
addEventListener("focusin", (event) => light(pointedAt(event.target)));
addEventListener("focusout", () => light(null));
addEventListener("hashchange", show);
addEventListener("load", () => requestAnimationFrame(() => scrollTo(0, 0)));
addEventListener("keydown", (event) => {
  const by = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  if (by && !event.target.matches("input") && !(event.altKey || event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    move(by);
  }
});
back.addEventListener("click", () => move(-1));
next.addEventListener("click", () => move(1));
document.body.classList.add("stepping");
document.querySelector("footer").hidden = false;
show();
