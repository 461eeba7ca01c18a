// @ts-check

// What a tab does when its sign-in, its access or its server goes away.

/** @typedef {"started" | "done" | "failed"} SignOutStep */

const SIGNED_OUT = "signed-out";
const UNAUTHORIZED = 401;
const RETRY_MILLISECONDS = 10_000;

/** Reaches this browser's other tabs, even those that have lost the server. */
const otherTabs = new BroadcastChannel(`sign-out ${document.baseURI}`);

let isCleared = false;
let isSigningOut = false;

/**
 * Takes everything off the screen, and leaves nothing that can object to the tab's leaving.
 * @param {...Node} notice What to show instead.
 */
function clearScreen(...notice) {
  isCleared = true;
  const main = document.createElement("main");
  main.className = "state";
  main.append(...notice);

  // Blazor may go on rendering into the old body, which is then out of sight.
  const body = document.createElement("body");
  body.append(main);
  document.body.replaceWith(body);
  document.title = "Forecast Dashboard";
}

/**
 * @param {string} tag
 * @param {string} text
 */
function element(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

/** What was typed and not applied outlasts a reload, but not a sign-out. */
function forgetDrafts() {
  try {
    sessionStorage.clear();
  } catch {
    // Storage is switched off, and so holds nothing.
  }
}

/** @param {SignOutStep} step */
function showSignOut(step) {
  forgetDrafts();
  if (step === "failed") {
    const again = element("button", "Try again");
    again.className = "notice";
    again.addEventListener("click", signOut);
    clearScreen(element("p", "You are still signed in, because the dashboard did not answer."), again);
    return;
  }

  clearScreen(element("p", "Signing out…"));
  if (step === "done") location.replace(new URL(SIGNED_OUT, document.baseURI));
}

/** @param {SignOutStep} step */
function showEverywhere(step) {
  otherTabs.postMessage(step);
  showSignOut(step);
}

export async function signOut() {
  isSigningOut = true;
  showEverywhere("started");
  const answer = await fetch("sign-out", { method: "POST", keepalive: true }).catch(() => null);
  showEverywhere(answer?.ok ? "done" : "failed");
}

/**
 * Clears the screen and goes, whatever is unsaved.
 * @param {string | null} destination Relative to the app's base; null loads this address afresh.
 */
export function leave(destination) {
  // The tab that signs out waits for its own answer, which carries the cookies.
  if (isSigningOut) return;
  clearScreen();
  if (destination === SIGNED_OUT) forgetDrafts();
  if (destination) location.replace(new URL(destination, document.baseURI));
  else location.reload();
}

/** Asks for something small that needs a sign-in. The answer is null where the server cannot be reached. */
function askServer() {
  return fetch("_blazor/initializers").catch(() => null);
}

/** Blazor takes a refusal for an outage, and would go on trying with the numbers on show. */
async function leaveIfRefused() {
  if ((await askServer())?.status === UNAUTHORIZED) leave(null);
}

/** A reload while the server is away would end on the browser's own error page. */
async function reloadOnceBack() {
  const answer = await askServer();
  if (answer?.ok || answer?.status === UNAUTHORIZED) leave(null);
  else setTimeout(reloadOnceBack, RETRY_MILLISECONDS);
}

/** @param {Event} event */
function followConnection(event) {
  if (isCleared) return;
  const { state, secondsToNextAttempt } = /** @type {CustomEvent} */ (event).detail;

  // The server no longer knows this tab, as after a restart, or has been away for longer than Blazor tries.
  if (["rejected", "resume-failed", "failed"].includes(state)) reloadOnceBack();
  if (state === "retrying" && secondsToNextAttempt === 1) leaveIfRefused();
}

// This is added before Blazor starts, so it runs before any listener that would ask to stay.
addEventListener("beforeunload", (event) => {
  if (isCleared) event.stopImmediatePropagation();
});

// A page that Back brings out of the browser's memory may be from before a sign-out.
addEventListener("pageshow", ({ persisted }) => {
  if (!persisted) return;
  isSigningOut = false;
  leave(null);
});

otherTabs.addEventListener("message", ({ data }) => showSignOut(data));
document
  .getElementById("components-reconnect-modal")
  ?.addEventListener("components-reconnect-state-changed", followConnection);
