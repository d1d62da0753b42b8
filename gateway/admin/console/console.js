// Asks the API over and over, and keeps the token out of the address bar and the history.

import { SPAN_MS, drawChart } from "./chart.js";
import { byId } from "./dom.js";
import * as panels from "./panels.js";

const PAUSE_MS = 500;
const TIMEOUT_MS = 5_000;
const LEVELS = 9;
const SYMBOLS_SHOWN = 14;
const MAX_QUOTES = 1_000; // the venue's clock may stand still

const main = document.querySelector("main");
let symbols = [];
let chosen = sessionStorage.getItem("symbol");
let quotes = [];
let latestRefresh = 0;
let refusal = ""; // of the last halt or resume

class TokenRefused extends Error {}

async function api(path, method = "GET") {
  const token = sessionStorage.getItem("token");
  if (!/^[!-~]+$/.test(token)) throw new TokenRefused();
  const headers = { Authorization: `Bearer ${token}` };
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  const response = await fetch(`/api/${path}`, { method, headers, signal }).catch(() => {
    throw new Error("The venue does not answer. Trying again.");
  });
  if (response.status === 401 || response.status === 429) throw new TokenRefused();
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

function tell(words) {
  byId("notice").textContent = words;
  byId("notice").hidden = !words;
}

function askForToken(words) {
  sessionStorage.removeItem("token");
  main.hidden = true;
  byId("gate").hidden = false;
  byId("token").focus();
  panels.showState("Locked", "quiet");
  tell(words);
}

async function refresh() {
  if (sessionStorage.getItem("token") === null) return;
  const mine = ++latestRefresh;
  let status = null;
  try {
    status = await api("status");
    panels.showStatus(status);
    if (status.symbols !== symbols.length || !symbols.includes(chosen)) {
      symbols = await api("symbols");
      if (!symbols.includes(chosen)) chosen = symbols[0];
    }
    const symbol = `symbols/${encodeURIComponent(chosen)}`;
    const answers = await Promise.all([
      `${symbol}/depth?levels=${LEVELS}`, `${symbol}/trades`, "alerts?limit=30", "connections",
      "rejects?limit=30", "disconnects?limit=30",
    ].map((path) => api(path)));
    if (mine === latestRefresh) show(status, ...answers);
  } catch (error) {
    if (mine !== latestRefresh) return;
    if (error instanceof TokenRefused) return askForToken("The venue refused that token.");
    if (status === null) panels.showState("No answer", "bad");
    symbols = [];
    main.classList.add("stale");
    tell(error.message);
  }
}

function show(status, depth, trades, alerts, connections, rejects, disconnects) {
  const now = Date.parse(status.time);
  byId("gate").hidden = true;
  main.hidden = false;
  main.classList.remove("stale");
  tell(status.cause ?? refusal);
  showSymbols();
  panels.showQuote(depth);
  panels.showDepth(depth);
  panels.showTrades(trades);
  panels.showAlerts(alerts);
  panels.showConnections(connections);
  panels.showTrouble(rejects, disconnects);
  quotes = quotes.filter((quote) => now - quote.time < SPAN_MS).slice(-MAX_QUOTES);
  quotes.push({ time: now, ...depth.nbbo });
  drawChart(byId("chart"), quotes, trades, now);
}

function showSymbols() {
  const start = byId("find").value.trim().toUpperCase();
  panels.showSymbols(symbols.filter((s) => s.startsWith(start)).slice(0, SYMBOLS_SHOWN), chosen);
  byId("find").hidden = symbols.length <= SYMBOLS_SHOWN;
}

function takeTokenFromAddress() {
  const given = location.hash.match(/^#token=(.+)/)?.[1];
  if (given === undefined) return;
  history.replaceState(null, "", location.pathname);
  try {
    sessionStorage.setItem("token", decodeURIComponent(given));
  } catch {
    sessionStorage.setItem("token", given); // a bare % is part of the token
  }
}

byId("gate").addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", byId("token").value.trim());
  byId("token").value = "";
  refresh();
});

byId("symbols").addEventListener("click", ({ target }) => {
  if (!target.matches("button")) return;
  chosen = target.textContent;
  sessionStorage.setItem("symbol", chosen);
  quotes = [];
  refusal = "";
  refresh();
});

// It acts on the symbol that is on show, which for a moment may not be the chosen one.
byId("halt").addEventListener("click", async ({ target }) => {
  const symbol = byId("symbol").textContent;
  const action = target.textContent.toLowerCase();
  if (action === "halt" && !confirm(`Halt ${symbol}? Its midpoint pegs are cancelled.`)) return;
  try {
    await api(`symbols/${encodeURIComponent(symbol)}/${action}`, "POST");
    refusal = "";
  } catch (error) {
    refusal = `Could not ${action} ${symbol}: ${error.message}`;
  }
  refresh();
});

byId("find").addEventListener("input", showSymbols);
addEventListener("hashchange", takeTokenFromAddress);

takeTokenFromAddress();
if (sessionStorage.getItem("token") === null) askForToken("");
for (;;) {
  if (!document.hidden) await refresh();
  await new Promise((wake) => setTimeout(wake, PAUSE_MS));
}
