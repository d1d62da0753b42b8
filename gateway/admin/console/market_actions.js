// What the operator can do to a symbol, a trade or the whole market.

import { path, post } from "./api.js";
import { act, ask } from "./asking.js";
import { ALLOCATIONS, BREAK_REASONS } from "./choices.js";
import { count } from "./dom.js";
import { PHASES } from "./header.js";

const price = (name, label, more) => ({ name, label, inputMode: "decimal", ...more });
const number = (name, label, more) => ({ name, label, type: "number", ...more });
const sent = async (route, body) => void (await post(route, body));

export const halt = (symbol) => act({
  what: `halt ${symbol}`,
  question: `Halt ${symbol}? Its midpoint pegs are cancelled.`,
  send: () => post(path`symbols/${symbol}/halt`),
});

export const resume = (symbol) => act({
  what: `resume ${symbol}`,
  send: () => post(path`symbols/${symbol}/resume`),
});

export const reopen = (symbol) => ask({
  title: `Reopen ${symbol} with a cross`,
  note: "Orders are taken and nothing trades. Then the symbol crosses at one price.",
  fields: [number("seconds", "Quoting period, in seconds", { value: 300, step: "any", required: true })],
  verb: "Reopen",
  send: (body) => sent(path`symbols/${symbol}/reopen`, body),
});

export const quote = (symbol) => ask({
  title: `Quote ${symbol} on an away venue`,
  note: "A blank price withdraws that side.",
  fields: [
    price("bid", "Bid"),
    price("ask", "Offer"),
    number("bid_size", "Bid size", { placeholder: "a round lot" }),
    number("ask_size", "Offer size", { placeholder: "a round lot" }),
    { name: "venue", label: "Away venue", value: "N", required: true },
  ],
  verb: "Set the quote",
  send: (body) => sent("quotes", [{ symbol, ...body }]),
});

export const bands = (symbol) => ask({
  title: `Set the bands of ${symbol}`,
  note: "A blank price lifts that band.",
  fields: [price("lower", "Lower"), price("upper", "Upper")],
  verb: "Set the bands",
  send: (body) => sent(path`symbols/${symbol}/bands`, body),
});

export const priorClose = (symbol) => ask({
  title: `Set the prior close of ${symbol}`,
  note: "It decides the width of the LULD bands, which follow the trades.",
  fields: [price("price", "Price", { required: true })],
  verb: "Set the close",
  send: (body) => sent(path`symbols/${symbol}/prior-close`, body),
});

export const priceTest = (symbol, active) => act({
  what: `turn the price test of ${symbol} ${active ? "on" : "off"}`,
  send: () => post(path`symbols/${symbol}/price-test`, { active }),
});

const SIDES = { buy: "Buy", sell: "Sell", short: "Sell short", short_exempt: "Sell short exempt" };
const MIDPOINT = { display: "hidden", peg: "midpoint" };
const ORDER_TYPES = {
  "Displayed": {},
  "Hidden": { display: "hidden" },
  "Post-only": { post_only: true },
  "Midpoint peg": MIDPOINT,
  "MPPO": { ...MIDPOINT, post_only: true },
  "CMO": { ...MIDPOINT, cmo: true },
  "CMO+PO": { ...MIDPOINT, cmo: true, post_only: true },
  "M-ELO": { ...MIDPOINT, pool: "melo" },
  "On open": { pool: "on_open" },
  "On close": { pool: "on_close" },
  "Halt Cross only": { pool: "halt_cross" },
};
const TIMES_IN_FORCE = {
  system_hours: "System hours", market_hours: "Market Hours", ioc: "IOC", fill_or_kill: "Fill or kill",
};

export const houseOrder = (symbol = "") => ask({
  title: "Enter an order for the house",
  note: "With no limit it is a market order, or a peg with no limit.",
  fields: [
    { name: "side", label: "Side", choices: SIDES },
    number("shares", "Shares", { value: 100, required: true }),
    { name: "symbol", label: "Symbol", value: symbol, required: true },
    price("price", "Limit"),
    { name: "type", label: "Type", choices: Object.fromEntries(Object.keys(ORDER_TYPES).map((t) => [t, t])) },
    { name: "time_in_force", label: "Time in force", choices: TIMES_IN_FORCE },
  ],
  verb: "Enter the order",
  send: async ({ type, time_in_force, ...order }) => houseWords(await post("house/orders", {
    ...order, symbol: order.symbol.toUpperCase(), terms: { ...ORDER_TYPES[type], time_in_force },
  })),
});

export function houseWords({ token, leaves, trades }) {
  const traded = trades.reduce((sum, trade) => sum + trade.shares, 0);
  return `The house's order ${token} traded ${count(traded)} shares, and has ${count(leaves)} open.`;
}

export const houseCancel = () => act({
  what: "cancel the house's orders",
  question: "Cancel all of the house's orders?",
  send: () => post("house/cancel"),
});

export const cancelOrders = (symbol = "") => ask({
  title: "Cancel orders",
  note: "It cancels each order that passes every filter. With no filter, that is every order of the venue.",
  fields: [
    { name: "symbol", label: "Symbol", value: symbol, placeholder: "any" },
    { name: "side", label: "Side", choices: { "": "Any", ...SIDES } },
    { name: "login", label: "Login", placeholder: "any" },
    { name: "firm", label: "Firm", placeholder: "any" },
  ],
  verb: "Cancel the orders",
  destroys: true,
  send: (body) => sent("cancel", { ...body, symbol: body.symbol?.toUpperCase(), firm: body.firm?.toUpperCase() }),
});

export const breakTrade = (symbol, trade) => ask({
  title: `Break the trade ${trade.match}`,
  note: `${count(trade.shares)} ${symbol} at ${trade.price}. Both sides are told, and it cannot be undone.`,
  fields: [{ name: "reason", label: "Reason", choices: BREAK_REASONS, value: "supervisory" }],
  verb: "Break the trade",
  destroys: true,
  send: (body) => sent(path`trades/${trade.match}/break`, body),
});

export const changePhase = (phase) => ask({
  title: "Change the phase",
  note: "A change runs any cross that is due, and cancels the orders whose hours are over.",
  fields: [{ name: "phase", label: "Phase", choices: PHASES, value: phase }],
  verb: "Change the phase",
  destroys: true,
  send: (body) => sent("phase", body),
});

export const tripBreaker = () => ask({
  title: "Trip the circuit breaker",
  note: "It halts every symbol, and cancels every midpoint peg.",
  fields: [{
    name: "level",
    label: "Level",
    choices: { 1: "1, for 15 minutes", 2: "2, for 15 minutes", 3: "3, for the day" },
  }],
  verb: "Halt the market",
  destroys: true,
  send: ({ level }) => sent("circuit-breaker", { level: Number(level) }),
});

export const liftBreaker = () => act({
  what: "lift the circuit breaker",
  question: "Lift the circuit breaker? Its halts end at once, and every level can trip again.",
  send: () => post("circuit-breaker", { level: 0 }),
});

export const indexClose = () => ask({
  title: "Publish the breaker's levels",
  note: "They are 7%, 13% and 20% below the index's last close.",
  fields: [price("price", "Index close", { required: true })],
  verb: "Publish",
  send: (body) => sent("index-close", body),
});

export const addSymbol = () => ask({
  title: "Add a symbol",
  note: "Its allocation cannot change during a day.",
  fields: [
    { name: "symbol", label: "Symbol", required: true },
    { name: "allocation", label: "Allocation", choices: ALLOCATIONS },
    price("tick", "Tick", { value: "0.01" }),
    number("round_lot", "Round lot", { value: 100 }),
    { name: "luld_tier", label: "LULD bands", choices: { "": "Set by the operator", 1: "Tier 1", 2: "Tier 2" } },
  ],
  verb: "Add the symbol",
  send: ({ symbol, luld_tier, ...rest }) =>
    sent("symbols", { ...rest, symbol: symbol?.toUpperCase(), luld_tier: luld_tier && Number(luld_tier) }),
});
