// How an action is asked for, confirmed and answered.

import { byId, element } from "./dom.js";

const OUTCOME_MS = 6_000;

let outcomeTimer;
let submit; // of the form that is open

function tellOutcome(words, isRefusal) {
  clearTimeout(outcomeTimer);
  byId("outcome").textContent = words;
  byId("outcome").className = isRefusal ? "bad" : "";
  if (!isRefusal) outcomeTimer = setTimeout(clearOutcome, OUTCOME_MS);
  dispatchEvent(new Event("acted"));
}

export function clearOutcome() {
  byId("outcome").textContent = "";
}

// An action with no fields. One that destroys something has a `question`, which names its target.
export async function act({ what, question, send }) {
  if (question && !confirm(question)) return;
  try {
    await send();
    tellOutcome(`Done: ${what}.`, false);
  } catch (error) {
    tellOutcome(`Could not ${what}: ${error.message}`, true);
  }
}

// An action with fields. `send` gets those that are not blank, and may return words for its result.
// A refusal leaves the form open, with the API's words.
export function ask({ title, note = "", fields, verb, destroys = false, send }) {
  byId("ask-title").textContent = title;
  byId("ask-note").textContent = note;
  byId("ask-error").textContent = "";
  byId("ask-fields").replaceChildren(...fields.map(field));
  byId("ask-send").textContent = verb;
  byId("ask-send").className = destroys ? "danger" : "primary";
  byId("ask-send").disabled = false;
  submit = async (values) => (await send(values)) ?? `Done: ${title[0].toLowerCase()}${title.slice(1)}.`;
  byId("ask").showModal();
  if (destroys) byId("ask-close").focus();
}

// `choices` maps each value to its words. The other keys are the input's own, such as `required`.
function field({ label, choices, ...properties }) {
  const options = Object.entries(choices ?? {}).map(([value, words]) => new Option(words, value));
  const input = element(choices ? "select" : "input", "", ...options);
  Object.assign(input, { id: `ask-field-${properties.name}`, autocomplete: "off" }, properties);
  const caption = element("label", "", label);
  caption.htmlFor = input.id;
  return element("div", properties.type === "checkbox" ? "tick" : "", caption, input);
}

function valuesOf(inputs) {
  const read = { checkbox: (input) => input.checked, number: (input) => input.valueAsNumber };
  return Object.fromEntries(inputs
    .filter((input) => input.value.trim() !== "")
    .map((input) => [input.name, read[input.type]?.(input) ?? input.value.trim()]));
}

byId("ask").addEventListener("submit", async (event) => {
  event.preventDefault();
  const mine = submit;
  byId("ask-send").disabled = true; // so that a double click acts once
  try {
    tellOutcome(await mine(valuesOf([...byId("ask-fields").querySelectorAll("[name]")])), false);
    if (mine === submit) byId("ask").close();
  } catch (error) {
    if (mine === submit && byId("ask").open) byId("ask-error").textContent = error.message;
    else tellOutcome(error.message, true);
  }
  if (mine === submit) byId("ask-send").disabled = false;
});
byId("ask-close").addEventListener("click", () => byId("ask").close());
byId("outcome").addEventListener("click", clearOutcome);
