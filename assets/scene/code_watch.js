// Asks the server every second whether a rule's file has changed, and reruns the page only then.

const PAUSE_MS = 1000;

export default function ({ data, setTriggerValue }) {
  const timer = setInterval(async () => {
    if (document.hidden) return;
    for (const [url, known] of Object.entries(data.digests)) {
      // The page itself says if the server is gone.
      const reply = await fetch(`.${url}`).catch(() => undefined);
      const digest = reply?.ok ? await reply.text() : "";
      if (digest && digest !== known) return setTriggerValue("event", { digest });
    }
  }, PAUSE_MS);
  clearInterval(window.explorerCodeWatch);
  window.explorerCodeWatch = timer;
  return () => clearInterval(timer);
}
