// Calls the API with the token, which stays out of the address bar and the history.

const TIMEOUT_MS = 5_000;

export class TokenRefused extends Error {}
export class NoAnswer extends Error {}

export const hasToken = () => sessionStorage.getItem("token") !== null;
export const keepToken = (token) => sessionStorage.setItem("token", token);
export const forgetToken = () => sessionStorage.removeItem("token");

// path`logins/${name}` escapes each name.
export const path = (parts, ...names) => String.raw(parts, ...names.map(encodeURIComponent));

// A refusal is thrown with the API's own words.
export async function api(route, method = "GET", body = undefined) {
  const token = sessionStorage.getItem("token");
  if (token === null || !/^[!-~]+$/.test(token)) throw new TokenRefused();
  let response, answer;
  try {
    response = await fetch(`/api/${route}`, {
      method,
      body: JSON.stringify(body),
      headers: { Authorization: `Bearer ${token}` },
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    answer = await response.json();
  } catch {
    const next = method === "GET" ? "Trying again." : "It may have done it all the same.";
    throw new NoAnswer(`The venue does not answer. ${next}`);
  }
  if (response.status === 401 || response.status === 429) throw new TokenRefused(answer.error);
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

export const post = (route, body) => api(route, "POST", body);

export function takeTokenFromAddress() {
  const given = location.hash.match(/^#token=(.+)/)?.[1];
  if (given === undefined) return;
  history.replaceState(null, "", location.pathname);
  keepToken(unescaped(given));
}

export function unescaped(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // a bare % stands for itself
  }
}
