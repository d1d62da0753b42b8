// Shows the view that the address names, and refreshes it over and over.
//
// A view is a function of the status and of a name from the address. It asks the API, and returns a
// function that shows the answers, which is not called if the operator has moved on meanwhile.

import {
  NoAnswer, TokenRefused, api, forgetToken, hasToken, keepToken, takeTokenFromAddress, unescaped,
} from "./api.js";
import { clearOutcome } from "./asking.js";
import { byId } from "./dom.js";
import { showState, showStatus } from "./header.js";
import { loginsView } from "./logins.js";
import { marketView } from "./market.js";
import { venueView } from "./venue.js";

const PAUSE_MS = 500;
const MAX_PAUSE_MS = 5_000;
const REST_PER_WORK = 3; // so that a costly view takes little of the venue's time
const VIEWS = new Map([["market", marketView], ["logins", loginsView], ["venue", venueView]]);

const main = document.querySelector("main");
let latestRefresh = 0;

function tell(words) {
  byId("notice").textContent = words;
  byId("notice").hidden = !words;
}

function askForToken(words) {
  forgetToken();
  byId("ask").close();
  main.hidden = byId("views").hidden = true;
  byId("gate").hidden = false;
  byId("token").focus();
  showState("Locked", "quiet");
  tell(words);
}

function place() {
  const [, view, name] = location.hash.match(/^#(\w+)(?:\/(.+))?/) ?? [];
  return VIEWS.has(view) ? [view, name && unescaped(name)] : ["market"];
}

function reveal(view) {
  byId("gate").hidden = true;
  main.hidden = byId("views").hidden = false;
  for (const name of VIEWS.keys()) byId(`${name}-view`).hidden = name !== view;
  for (const link of byId("views").children) link.ariaCurrent = link.hash === `#${view}` ? "page" : null;
}

async function refresh() {
  if (!hasToken()) return;
  const mine = ++latestRefresh;
  const [view, name] = place();
  try {
    const status = await api("status");
    if (mine !== latestRefresh) return;
    showStatus(status);
    const show = await VIEWS.get(view)(status, name);
    if (mine !== latestRefresh) return;
    reveal(view);
    main.classList.remove("stale");
    tell(status.cause ?? "");
    show();
  } catch (error) {
    if (mine !== latestRefresh) return;
    if (error instanceof TokenRefused) return askForToken("The venue refused that token.");
    if (error instanceof NoAnswer) showState("No answer", "bad");
    else reveal(view);
    main.classList.add("stale");
    tell(error.message);
  }
}

byId("gate").addEventListener("submit", (event) => {
  event.preventDefault();
  keepToken(byId("token").value.trim());
  byId("token").value = "";
  refresh();
});

addEventListener("acted", refresh);
addEventListener("hashchange", () => {
  takeTokenFromAddress();
  clearOutcome();
  refresh();
});

takeTokenFromAddress();
if (!hasToken()) askForToken("");
for (;;) {
  const began = performance.now();
  if (!document.hidden) await refresh();
  const rest = Math.min(REST_PER_WORK * (performance.now() - began), MAX_PAUSE_MS);
  await new Promise((wake) => setTimeout(wake, Math.max(PAUSE_MS, rest)));
}
