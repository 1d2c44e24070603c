// Every page works without this. It fetches the slow parts, and makes forms and code handier.
"use strict";

const STILL_AT_WORK = 202;
const BUSY = 429;
const BUSY_WAIT_MS = 5000;

// The server holds each request for a second at most, and drops work that nobody asks about.
async function load(pending) {
  const progress = pending.querySelector(".progress");
  const started = Date.now();
  for (;;) {
    const response = await fetch(pending.dataset.part);
    if (response.status !== STILL_AT_WORK && response.status !== BUSY) {
      pending.innerHTML = await response.text();
      return;
    }
    let state = "waiting";
    if (response.status === BUSY) {
      await new Promise((resume) => setTimeout(resume, BUSY_WAIT_MS));
    } else {
      ({ state } = await response.json());
    }
    const seconds = Math.round((Date.now() - started) / 1000);
    progress.textContent = state === "waiting" ? `${seconds} s, behind other work` : `${seconds} s`;
  }
}

// One at a time, since a browser has few connections to a server, and other pages need them.
async function loadParts() {
  const parts = [...document.querySelectorAll("[data-part]")];
  for (const pending of parts) {
    pending.setAttribute("aria-busy", "true");
  }
  for (const pending of parts) {
    pending.setAttribute("aria-live", "polite");
    try {
      await load(pending);
      pending.className = "";
    } catch {
      pending.textContent = "The server did not answer. Is it still running? Reload to try again.";
      pending.className = "notice warning";
    }
    pending.removeAttribute("aria-busy");
    pending.removeAttribute("data-part");
  }
}

function showFieldsOfTheFigure(choice) {
  const update = () => {
    for (const group of choice.form.querySelectorAll("[data-by]")) {
      group.hidden = group.disabled = !group.dataset.by.split(" ").includes(choice.value);
    }
  };
  choice.addEventListener("change", update);
  window.addEventListener("pageshow", update);
  update();
}

function keepOneOf(first, second) {
  first.addEventListener("input", () => (second.value = ""));
  second.addEventListener("input", () => (first.value = ""));
}

function leaveOutDefaults({ formData, target: form }) {
  if (formData.get("users") === "" && !formData.get("max-peak")) {
    formData.set("users", form.elements.users.placeholder);
  }
  for (const [name, value] of [...formData]) {
    const isChoice = name === "symmetric" || name === "imported";
    if (value === "" || (isChoice && value === "any") || (name === "by" && value === "hop")) {
      formData.delete(name);
    }
  }
}

function addCopyButton(block) {
  const button = document.createElement("button");
  button.textContent = "Copy";
  button.setAttribute("aria-label", `Copy: ${block.querySelector("h3").textContent}`);
  button.addEventListener("click", () =>
    navigator.clipboard.writeText(block.querySelector("code").textContent).then(
      () => (button.textContent = "Copied"),
      () => (button.textContent = "Not allowed"),
    ),
  );
  block.append(button);
}

document.querySelectorAll("select#by").forEach(showFieldsOfTheFigure);
for (const { elements } of document.forms) {
  if (elements.users && elements["max-peak"]) {
    keepOneOf(elements.users, elements["max-peak"]);
  }
}
for (const form of document.forms) {
  form.addEventListener("formdata", leaveOutDefaults);
}
if (navigator.clipboard) {
  document.querySelectorAll(".code").forEach(addCopyButton);
}
loadParts();
