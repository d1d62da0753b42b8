// What every view has above it: the state of the venue, and its totals.

import { byId, clock, count, fillFacts } from "./dom.js";

export const PHASES = { pre: "Pre-market", market: "Market Hours", post: "Post-market", closed: "Closed" };

export function showState(words, className) {
  byId("state").textContent = words;
  byId("state").className = `badge ${className}`;
}

export function showStatus(status) {
  if (status.ready) showState(PHASES[status.phase], status.phase === "closed" ? "warn" : "good");
  else showState("Not taking orders", "bad");
  byId("halted").hidden = status.halted === 0;
  byId("halted").textContent = `${count(status.halted)} halted`;
  const rules = `${status.rulebook} rules, ${status.schedule}`;
  byId("day").textContent = `${status.date}  ${clock(status.time)} ET · ${rules}`;
  fillFacts(byId("totals"), [
    ["Open orders", count(status.open_orders)],
    ["Orders", count(status.orders)],
    ["Trades", count(status.trades)],
    ["CMO steps aside", count(status.cmo_steps_aside), "cmo"],
  ]);
}
