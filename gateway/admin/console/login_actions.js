// What the operator can do to a login and its orders.

import { path, post } from "./api.js";
import { act, ask } from "./asking.js";
import { REJECT_REASONS } from "./choices.js";
import { count } from "./dom.js";
import { houseWords } from "./market_actions.js";

export const kill = (login) => act({
  what: `kill ${login}`,
  question: `Kill ${login}? Its orders are cancelled, and its new ones are rejected.`,
  send: () => post(path`logins/${login}/kill`),
});

export const revive = (login) => act({
  what: `revive ${login}`,
  send: () => post(path`logins/${login}/revive`),
});

export const disconnect = (login) => act({
  what: `disconnect ${login}`,
  question: `Disconnect ${login}? It may log in again.`,
  send: () => post(path`logins/${login}/disconnect`),
});

export const cancelAll = (login) => act({
  what: `cancel the orders of ${login}`,
  question: `Cancel every order of ${login}?`,
  send: () => post("cancel", { login }),
});

export const cancel = (login, { token, side, symbol }) => act({
  what: `cancel the order "${token}"`,
  question: `Cancel ${login}'s order "${token}" (${side} ${symbol}), unasked?`,
  send: () => post(path`logins/${login}/cancel`, { token }),
});

export const fill = (login, { token, side, leaves, symbol }) => ask({
  title: `Fill ${login}'s order "${token}"`,
  note: `The house trades with it: ${side} ${count(leaves)} ${symbol}. Give fewer shares to fill it partly.`,
  fields: [
    { name: "shares", label: "Shares", type: "number", placeholder: "all that are open" },
    { name: "through", label: "First fill the orders ahead of it", type: "checkbox" },
  ],
  verb: "Fill the order",
  send: async (body) => houseWords(await post(path`logins/${login}/fill`, { token, ...body })),
});

export const rejectNext = (login) => ask({
  title: `Reject the next order of ${login}`,
  fields: [{ name: "reason", label: "Reason", choices: REJECT_REASONS, value: "restricted_symbol" }],
  verb: "Reject it",
  destroys: true,
  send: async (body) => {
    await post(path`logins/${login}/reject-next`, body);
    return `The next order of ${login} will be rejected.`;
  },
});
