// Streamlit adds an entry to the browser's history whenever the server writes to the address, which
// may be several times for one click, or with no click at all. Back should undo one action.

const ACTIONS = ["pointerup", "click", "keydown"];

// Moving through a run's generations is no step of the history.
function place(address) {
  const url = new URL(address, location.href);
  url.searchParams.delete("generation");
  url.searchParams.sort();
  return url.pathname + url.search;
}

export function keepOneEntryPerAction() {
  const push = history.pushState.bind(history);
  let hasActed = false;
  for (const kind of ACTIONS) addEventListener(kind, () => (hasActed = true), true);
  addEventListener("popstate", () => (hasActed = false));
  history.pushState = (state, title, address) => {
    if (!hasActed || place(address) === place(location.href)) return history.replaceState(state, title, address);
    hasActed = false;
    return push(state, title, address);
  };
}
