// Asks the server every second whether a rule's file has changed, and reruns the page only then.

const PAUSE_MS = 1000;

export default function ({ data, setTriggerValue }) {
  const timer = setInterval(async () => {
    if (document.hidden) return;
    // The page itself says if the server is gone.
    const reply = await fetch(`.${data.url}`).catch(() => undefined);
    const digest = reply?.ok ? await reply.text() : "";
    if (digest && digest !== data.digest) setTriggerValue("event", { digest });
  }, PAUSE_MS);
  clearInterval(window.explorerCodeWatch);
  window.explorerCodeWatch = timer;
  return () => clearInterval(timer);
}
