// The pace of recorded markets. It needs only the element #play, and the console's token.

import { api, hasToken, post } from "./api.js";
import { byId, element } from "./dom.js";

const PAUSE_MS = 500;
const SPEEDS = [1, 10, 100, 1000, "max"];

const words = element("span", "");
const progress = element("progress", "");
const refusal = element("span", "");
const pause = button("Pause", () => ({ paused: pause.textContent === "Pause" }));
const speeds = SPEEDS.map((speed) => button(speedWords(speed), () => ({ speed })));
let latest = 0;

function speedWords(speed) {
  return speed === "max" ? "Flat out" : `${speed}×`;
}

function button(label, change) {
  const made = element("button", "", label);
  made.type = "button";
  made.addEventListener("click", () => ask(change()).then(
    () => { refusal.textContent = ""; },
    (error) => { refusal.textContent = error.message; },
  ));
  return made;
}

async function ask(change) {
  const mine = ++latest;
  const answer = await (change ? post("play", change) : api("play"));
  if (mine === latest) show(answer);
}

function show(plays) {
  const running = plays.filter(({ state }) => state === "playing" || state === "paused");
  const play = running.at(-1) ?? plays.at(-1);
  byId("play").hidden = play === undefined;
  if (play === undefined) return;
  const others = running.length > 1 ? ` and ${running.length - 1} more` : "";
  const state = play.state === "playing" ? speedWords(play.speed) : play.state;
  words.textContent = `${play.file}${others} · ${play.time} · ${state}`;
  progress.value = play.progress;
  pause.textContent = play.state === "paused" ? "Play" : "Pause";
  speeds.forEach((each, n) => each.setAttribute("aria-pressed", SPEEDS[n] === play.speed));
  for (const each of [pause, ...speeds]) each.disabled = running.length === 0;
}

refusal.setAttribute("role", "alert");
progress.setAttribute("aria-label", "How much has been played");
byId("play").append(words, progress, refusal, pause, ...speeds);
for (;;) {
  // The rest of the page asks for the token, and says when the venue does not answer.
  const isOpen = hasToken() && !document.querySelector("main").hidden;
  if (!isOpen) show([]);
  else if (!document.hidden) await ask().catch(() => show([]));
  await new Promise((wake) => setTimeout(wake, PAUSE_MS));
}
